import { MAX_PAGE_SIZE } from "../../worker/contract/limits.ts";
import type { Note, NotePage } from "../../worker/contract/notes.ts";
import { call } from "./client.ts";

/** Every note of a list, however many pages it has. */
export async function readAllPages(path: string, params: Record<string, string | boolean>): Promise<Note[]> {
  const notes: Note[] = [];
  let pageToken = "";
  do {
    const page = await call<NotePage>("GET", path, { params: { ...params, pageSize: MAX_PAGE_SIZE, pageToken } });
    notes.push(...page.memos);
    pageToken = page.nextPageToken;
  } while (pageToken);
  return notes;
}

/** In their order, and without their text. */
export const readChildren = (parent: string) => readAllPages("collection", { parent, brief: true });
