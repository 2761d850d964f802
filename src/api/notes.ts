import { useQuery } from "@tanstack/preact-query";
import type { Note, NoteInput } from "../../worker/contract/notes.ts";
import { call } from "./client.ts";
import { inOrder } from "./in-order.ts";
import { visit } from "./visit.ts";

export type NotePatch = Partial<Pick<Note, Exclude<keyof NoteInput, "state" | "location" | "relations">>> & {
  state?: "NORMAL" | "ARCHIVED";
  location?: Note["location"] | null;
};

/** Queries under this key and a name are refreshed when that note changes. */
export const NOTE_KEY = "note";

export const getNote = (name: string) => call("GET memos/{id}", { name });
export const createNote = (id: string, body: NotePatch) => call("POST memos", { query: { memoId: id }, body });
export const createComment = (name: string, id: string, body: NotePatch) =>
  call("POST memos/{id}/comments", { name, query: { commentId: id }, body });
export const patchNote = (name: string, body: NotePatch, editSession = visit.id) =>
  call("PATCH memos/{id}", { name, query: { editSession }, body });
export const trashNote = (name: string) => call("DELETE memos/{id}", { name });
export const eraseNote = (name: string) => call("DELETE memos/{id}", { name, query: { erase: true } });
export const restoreNote = (name: string) => call("POST memos/{id}:undelete", { name });
export const undoRestore = (name: string) => call("POST memos:batch", { body: { action: "REDELETE", names: [name] } });

const enqueueTick = inOrder();
export const setTask = (name: string, body: { index: number; text?: string; checked: boolean }) =>
  enqueueTick(() => call("POST memos/{id}:setTask", { name, body }));

export const useNote = (name: string) => useQuery({ queryKey: [NOTE_KEY, name], queryFn: () => getNote(name) });
