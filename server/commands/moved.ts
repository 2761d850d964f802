import { BlockList } from "node:net";
import { requireData } from "../data/claim.ts";
import { openHost } from "../host.ts";

/** Keeps a copy of the data folder from being taken for a restored backup. */
export async function acceptMove(data: string): Promise<string> {
  requireData(data);
  const host = await openHost({ data, instanceUrl: "", allowed: new BlockList(), isMoved: true });
  host.close();
  return `${data} counts as the server's own folder. If a server has started on it before, what that turned off stays off.`;
}
