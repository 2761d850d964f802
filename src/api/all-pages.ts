import { MAX_PAGE_SIZE } from "../../worker/contract/limits.ts";
import type { Note, NotePage } from "../../worker/contract/notes.ts";
import { call } from "./client.ts";

interface PageQuery {
  pageSize: number;
  pageToken: string;
}

/** Every note of a list, however many pages it has. */
export async function readAllPages(readPage: (page: PageQuery) => Promise<NotePage>): Promise<Note[]> {
  const notes: Note[] = [];
  let pageToken = "";
  do {
    const page = await readPage({ pageSize: MAX_PAGE_SIZE, pageToken });
    notes.push(...page.memos);
    pageToken = page.nextPageToken;
  } while (pageToken);
  return notes;
}

/** In their order, and without their text. */
export const readChildren = (parent: string) =>
  readAllPages((page) => call("GET collection", { query: { parent, brief: true, ...page } }));
