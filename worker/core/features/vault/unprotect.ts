import { whyUnreadable } from "../../model/content/access.ts";
import { type Unlocked, writeUnlocked } from "../../model/content/unlocked.ts";
import { type AttachmentRow, SELECT_ATTACHMENTS } from "../../model/files/rows.ts";
import { type NoteKey, type NoteRow, noteById, noteByUid } from "../../model/notes/rows.ts";
import { unprotectNote, unprotectProblem } from "../../model/write/content/protect.ts";
import { convertRevision, decryptAttachment } from "./convert-parts.ts";
import { notesBelow } from "./plain-parts.ts";

/** Only a request ever decrypts what is stored. Were it done for any note that arrives unprotected, a server could ask for that. */

const SLICE = 20;

/**
 * Goes on from a note that has been unprotected: to its history, files and comments, and with `isSubtree`, down the tree.
 * What another protected note holds stays protected. Gives how many more notes were unprotected.
 */
export async function unprotectBelow(vault: Unlocked, top: NoteKey, isSubtree: boolean): Promise<number> {
  const { sql, giveWay } = vault.platform;
  const reached: NoteKey[] = [top];
  for (const note of reached) {
    const below = notesBelow(sql, note.id, 1).filter(({ commentOn }) => isSubtree || commentOn);
    for (let at = 0; at < below.length; at += SLICE) {
      reached.push(...unprotectSome(vault, below.slice(at, at + SLICE)));
      await giveWay();
    }
    await decryptParts(vault, note);
  }
  return reached.length - 1;
}

const unprotectSome = (vault: Unlocked, notes: NoteRow[]) =>
  writeUnlocked(vault, (transaction) =>
    notes.flatMap(({ uid }) => {
      const { sql } = transaction;
      const note = noteByUid(sql, uid);
      return note?.isProtected && !whyUnreadable(sql, note) && !unprotectProblem(sql, note)
        ? unprotectNote(transaction, note)
        : [];
    }),
  );

async function decryptParts(vault: Unlocked, note: NoteKey): Promise<void> {
  const { sql, giveWay } = vault.platform;
  const revisions = sql.all<{ uid: string }>("SELECT uid FROM revisions WHERE note_id = ? AND envelope != ''", [
    note.id,
  ]);
  for (let at = 0; at < revisions.length; at += SLICE) {
    writeUnlocked(vault, (transaction) => {
      if (noteById(sql, note.id).isProtected) return;
      for (const { uid } of revisions.slice(at, at + SLICE)) convertRevision(transaction, note, uid, "plain");
    });
    await giveWay();
  }
  const files = sql.all<AttachmentRow>(`${SELECT_ATTACHMENTS} WHERE a.note_id = ? AND a.envelope != ''`, [note.id]);
  for (const row of files) await decryptAttachment(vault, row);
}
