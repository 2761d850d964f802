import { mergeContent } from "../../../worker/contract/drawing/merge.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import type { Conflict, SettleInput } from "../../../worker/contract/sync.ts";
import { addAttribute } from "../../api/attributes.ts";
import { call } from "../../api/client.ts";
import { getNote, patchNote } from "../../api/notes.ts";
import { EditSession } from "../../notes/drafts/edit-session.ts";

/** A note just before and just after one of its conflicts was settled. */
export interface Settlement {
  before: Note;
  after: Note;
}

export async function settleConflict(
  name: string,
  conflict: Conflict,
  choices: SettleInput["choices"],
): Promise<Settlement> {
  await EditSession.saveOpen(name);
  const before = await getNote(name);
  // With the etag, the two notes differ by this act alone.
  const after = await call("POST memos/{id}/conflicts/{conflict}:settle", {
    name: conflict.name,
    body: { choices, etag: before.etag },
  });
  return { before, after };
}

/** Puts the dropped passages and the flags back. Edits that were made since stay. */
export async function undoSettling(settlements: Settlement[]): Promise<void> {
  for (const { before, after } of settlements.toReversed()) {
    const { name } = before;
    await EditSession.saveOpen(name);
    const now = await getNote(name);
    const title = now.title === after.title ? before.title : now.title;
    const merged = mergeContent(after.content, now.content, before.content);
    // A drawing cannot take in text that was typed since. The flag leads to it in the history.
    const content = merged.only ? now.content : merged.text;
    const type = content === before.content && after.type !== before.type ? before.type : now.type;
    await patchNote(name, { title, content, type, etag: now.etag });
    const flags = before.attributes.filter((own) => !after.attributes.some((kept) => kept.name === own.name));
    for (const { key, value } of flags) await addAttribute(name, { type: "LABEL", key, value, inheritable: false });
  }
}
