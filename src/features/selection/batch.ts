import { call } from "../../api/client.ts";
import type { BodyFor } from "../../api/requests.ts";

/** Gives the names of the notes that changed. */
export async function sendBatch(body: BodyFor<"POST memos:batch">): Promise<string[]> {
  return (await call("POST memos:batch", { body })).names;
}

export interface BatchOutcome {
  /** How many notes changed. */
  count: number;
  undo(): Promise<unknown>;
}
