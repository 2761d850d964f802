import type { BatchInput, BatchResult } from "../../../worker/contract/notes.ts";
import { call } from "../../api/client.ts";

/** Gives the names of the notes that changed. */
export async function sendBatch(names: string[], action: BatchInput["action"], tag?: string): Promise<string[]> {
  return (await call<BatchResult>("POST", "memos:batch", { body: { names, action, tag } })).names;
}

export interface BatchOutcome {
  /** How many notes changed. */
  count: number;
  undo(): Promise<unknown>;
}
