import { JOURNAL } from "../../../contract/attribute-keys.ts";
import type { Actor } from "../../kernel/actor.ts";
import type { Digest } from "../../kernel/bytes/digest.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { IS_BOUND_TO_ID } from "../../model/content/records.ts";
import { noteByUid } from "../../model/notes/rows.ts";
import { renameNote } from "../../model/write/change-id.ts";
import { journalId } from "./journal.ts";

/**
 * Gives a journal the ids that it would have under another username, so that it joins that user's instead of standing beside it.
 * What is encrypted is bound to its id, and keeps it.
 */
export function renameJournal(transaction: Transaction, author: Actor, username: string, digest: Digest): void {
  const { sql } = transaction;
  const notes = sql.all<{ uid: string; date: string }>(
    `SELECT n.uid, a.value AS date FROM attributes a CROSS JOIN notes n ON n.id = a.note_id
     WHERE a.folded_key = ? AND a.type = 'LABEL' AND n.author_id = ? AND NOT ${IS_BOUND_TO_ID}`,
    [JOURNAL, author.id],
  );
  for (const { uid, date } of notes) {
    const newUid = journalId(digest, username, date);
    if (uid === journalId(digest, author.username, date) && !noteByUid(sql, newUid))
      renameNote(transaction, uid, newUid);
  }
}
