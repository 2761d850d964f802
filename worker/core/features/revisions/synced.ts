import { z } from "zod";
import { SYNC_CONFLICT, withKey } from "../../../contract/attribute-keys.ts";
import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { Id } from "../../../contract/wire.ts";
import { kind, required } from "../../kernel/entities/kind.ts";
import type { Key } from "../../kernel/entities/record.ts";
import { Seconds } from "../../kernel/entities/schemas.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { ownAttributes } from "../../model/attributes/rows.ts";
import {
  mergeRevisionTexts,
  requireStorable,
  storableRevision,
  wipeIfNewlyEncrypted,
} from "../../model/content/records.ts";
import { authorOf, noteById, noteByUid } from "../../model/notes/rows.ts";
import { lengthProblem } from "../../model/notes/sizes.ts";
import { withRevisionIds } from "../../model/references.ts";
import { insertRevision } from "../../model/revisions/keep.ts";
import { eraseRevision, findRevision, recordRevision, storedTextOf } from "../../model/revisions/rows.ts";
import { erasedRevisionOf, requestScrub } from "../../model/revisions/scrub.ts";
import { firstReview } from "../../model/revisions/thin.ts";
import { changeAttributes } from "../../model/write/attributes.ts";
import { NoteState } from "../../model/write/sync-state.ts";

const RevisionState = NoteState.pick({ title: true, content: true, envelope: true }).extend({
  note: Id,
  createTime: Seconds,
  endTime: Seconds,
  /** It is never thinned. */
  isKept: z.boolean(),
});
type RevisionState = z.output<typeof RevisionState>;

function erase(transaction: Transaction, uid: string): void {
  const row = findRevision(transaction.sql, uid);
  if (!row) return;
  eraseRevision(transaction, row);
  // The note may have arrived first, and its scrub be over.
  if (erasedRevisionOf(transaction.sql, row.noteId) === uid) requestScrub(transaction, row.noteId);
}

export const syncedRevision = kind<RevisionState>({
  schema: RevisionState,
  read(sql, uid) {
    const row = findRevision(sql, uid);
    if (!row) return undefined;
    const { noteUid, createTime, endTime, reviewTime } = row;
    return { note: noteUid, ...storedTextOf(sql, row), createTime, endTime, isKept: reviewTime === null };
  },
  write(transaction, uid, state, { before }) {
    const note = noteByUid(transaction.sql, state.note);
    if (before) erase(transaction, uid);
    wipeIfNewlyEncrypted(transaction.sql, before, state);
    const reviewTime = state.isKept ? null : firstReview(state.endTime);
    if (note) insertRevision(transaction, note.id, { ...state, uid, reviewTime });
  },
  erase,
  owner: (sql, uid) =>
    sql.get<{ id: number }>(
      "SELECT author_id AS id FROM revisions r CROSS JOIN notes n ON n.id = r.note_id WHERE r.uid = ?",
      [uid],
    )?.id,
  dependencies: (_sql, _uid, { note }) => [required("note", note)],
  isImmutable: true,
  textFields: ["title", "content", "envelope"],
  fit: (_sql, _uid, state) => ({ state: storableRevision(state) }),
  merge: (_transaction, _uid, sides) => ({ state: mergeRevisionTexts(sides) }),
  describe: (_, { note, title }) => ({ label: title, note }),
  check({ sql }, sender, _, state) {
    if (authorOf(sql, state.note) !== sender.id)
      throw new ApiError("forbidden", message("note.not-yours", "This note belongs to someone else."));
    requireStorable(state);
    const problem = lengthProblem(state.content);
    if (problem) throw new ApiError("invalid", problem);
    return state;
  },
  rename(transaction, uid, newUid) {
    const { sql, record } = transaction;
    const row = findRevision(sql, uid);
    if (!row) return;
    record("revision", uid, { erased: true });
    recordRevision(transaction, row.noteId, newUid);
    sql.run("UPDATE revisions SET uid = ? WHERE id = ?", [newUid, row.id]);
    const flags = withKey(ownAttributes(sql, row.noteId), SYNC_CONFLICT).filter(({ value }) => value.includes(uid));
    const put = flags.map((flag) => withRevisionIds(flag, (id) => (id === uid ? newUid : id)));
    if (put.length > 0) changeAttributes(transaction, noteById(sql, row.noteId), { put });
  },
});

/** A revision's text is much like that of the revision before it, and like its note's. */
export function neighboursOf(sql: Sql, { kind, id }: Key): Key[] {
  const row = kind === "revision" && findRevision(sql, id);
  if (!row) return [];
  const previous = sql.all<Key>(
    "SELECT 'revision' AS kind, uid AS id FROM revisions WHERE note_id = ? AND revisions.id < ? ORDER BY revisions.id DESC LIMIT 1",
    [row.noteId, row.id],
  );
  return [...previous, { kind: "note", id: row.noteUid }];
}

export const revisionKeysOf = (sql: Sql, noteUid: string) =>
  sql.all<Key>(
    "SELECT 'revision' AS kind, r.uid AS id FROM notes n CROSS JOIN revisions r ON r.note_id = n.id WHERE n.uid = ?",
    [noteUid],
  );
