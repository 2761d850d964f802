import { useQuery } from "@tanstack/preact-query";
import type { Note } from "../../worker/contract/notes.ts";
import { call } from "./client.ts";
import { inOrder } from "./in-order.ts";
import { visit } from "./visit.ts";

export type NotePatch = Partial<
  Pick<
    Note,
    | "title"
    | "content"
    | "pinned"
    | "protected"
    | "state"
    | "visibility"
    | "createTime"
    | "attachments"
    | "frontMatter"
    | "type"
    | "language"
    | "etag"
  >
> & {
  location?: Note["location"] | null;
};

/** Queries under this key and a name are refreshed when that note changes. */
export const NOTE_KEY = "note";

export const getNote = (name: string) => call<Note>("GET", name);
export const createNote = (id: string, body: NotePatch) =>
  call<Note>("POST", "memos", { params: { memoId: id }, body });
export const createComment = (name: string, id: string, body: NotePatch) =>
  call<Note>("POST", `${name}/comments`, { params: { commentId: id }, body });
export const patchNote = (name: string, body: NotePatch, editSession = visit.id) =>
  call<Note>("PATCH", name, { params: { editSession }, body });
export const trashNote = (name: string) => call("DELETE", name);
export const eraseNote = (name: string) => call("DELETE", name, { params: { erase: true } });
export const restoreNote = (name: string) => call<Note>("POST", `${name}:undelete`);
export const undoRestore = (name: string) =>
  call("POST", "memos:batch", { body: { action: "REDELETE", names: [name] } });

const enqueueTick = inOrder();
export const setTask = (name: string, body: { index: number; text?: string; checked: boolean }) =>
  enqueueTick(() => call<Note>("POST", `${name}:setTask`, { body }));

export const useNote = (name: string) => useQuery({ queryKey: [NOTE_KEY, name], queryFn: () => getNote(name) });
