import { noteName } from "../../../contract/ids.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { emptied, jsonOf } from "../../model/content/contents.ts";
import { dueProtection, setDueProtection } from "../../model/content/due-protection.ts";
import { requireKeyring } from "../../model/content/keyring.ts";
import { hasPlainText } from "../../model/content/rows.ts";
import { requestWipe } from "../../model/content/wipe.ts";
import { type NoteKey, noteByUid, readBody } from "../../model/notes/rows.ts";
import { findPending, snapshotOf } from "../../model/replica/pending.ts";
import { protectNote } from "../../model/write/content/protect.ts";
import type { NoteState } from "../../model/write/sync-state.ts";
import { convertRevision } from "./convert-parts.ts";
import { notesBelow } from "./plain-parts.ts";

const SLICE = { items: 40, characters: 300_000 };

/** Encrypts some of the text that belongs to these protected notes, and gives how many of them it has finished. */
export function encryptSomeParts(transaction: Transaction, userId: number, holderIds: number[]): number {
  const { sql } = transaction;
  let items = 0;
  let characters = 0;
  const isFullWith = (length: number) => {
    characters += length;
    return ++items >= SLICE.items || characters > SLICE.characters;
  };
  for (const [done, id] of holderIds.entries()) {
    const holder = sql.get<NoteKey>("SELECT id, uid FROM notes WHERE id = ? AND author_id = ? AND is_protected = 1", [
      id,
      userId,
    ]);
    if (!holder) continue;
    for (const note of notesBelow(sql, id, 0, SLICE.items)) {
      const { length } = readBody(sql, note.id).content;
      protectNote(transaction, note);
      if (isFullWith(length)) return done;
    }
    const plain =
      "SELECT uid, coalesce(length, octet_length(content)) AS length FROM revisions WHERE note_id = ? AND envelope = '' ORDER BY id LIMIT ?";
    for (const { uid, length } of sql.all<{ uid: string; length: number }>(plain, [id, SLICE.items])) {
      convertRevision(transaction, holder, uid, "encrypted");
      if (isFullWith(length)) return done;
    }
    if (isFullWith(encryptBases(transaction, userId, holder))) return done + 1;
  }
  return holderIds.length;
}

/** For a note that `dueProtection` lists. */
export function protectDue(transaction: Transaction, uid: string): void {
  const { sql } = transaction;
  const note = noteByUid(sql, uid);
  // A comment is protected with its note.
  if (note && !note.commentOn) protectNote(transaction, note);
  const rest = dueProtection(sql).filter((other) => other !== uid);
  setDueProtection(sql, rest);
}

/** Sync keeps earlier versions of a changed note for merging. Gives how long they were. */
function encryptBases({ sql }: Transaction, userId: number, { uid }: NoteKey): number {
  const pending = findPending(sql, { kind: "note", id: uid });
  let length = 0;
  for (const column of ["base", "sent"] as const) {
    const snapshot = snapshotOf(pending?.[column] ?? null);
    const note = snapshot?.state as NoteState | null | undefined;
    if (!note || (note.envelope && (column === "sent" || !note.unmerged.some(hasPlainText)))) continue;
    const envelope = note.envelope || requireKeyring(sql, userId).encrypt(noteName(uid), jsonOf(note));
    // Of a base's unmerged edits only the ids count.
    const unmerged = note.unmerged.map((edit) => ({ ...edit, base: "", edit: "" }));
    const state: NoteState = { ...emptied(note), envelope, unmerged, visibility: "PRIVATE" };
    sql.run(`UPDATE pending SET ${column} = ? WHERE kind = 'note' AND uid = ?`, [
      JSON.stringify({ ...snapshot, state }),
      uid,
    ]);
    requestWipe(sql);
    length += note.content.length;
  }
  return length;
}
