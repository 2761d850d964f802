import { BlockList } from "node:net";
import { requireData } from "../data/claim.ts";
import { openHost } from "../host.ts";
import type { Provenance } from "../restore/stamps.ts";

const REPLIES = {
  moved: "counts as the server's own folder. If a server has started on it before, what that turned off stays off.",
  restored: "counts as restored from a backup. Start the server: it prints the code that lets an admin back in.",
};

/** The operator says what a data folder cannot show: that it has only moved, or that it was rolled back. */
export async function declareProvenance(data: string, provenance: Provenance): Promise<string> {
  requireData(data);
  const host = await openHost({ data, instanceUrl: "", allowed: new BlockList(), provenance });
  host.close();
  return `${data} ${REPLIES[provenance]}`;
}
