import { z } from "zod";
import { ApiError } from "../../contract/errors.ts";
import { Id } from "../../contract/wire.ts";
import { authorOf, noteByUid } from "../notes/rows.ts";
import { NoteState } from "../notes/state.ts";
import { lengthProblem } from "../notes/write.ts";
import type { Transaction } from "../store/store.ts";
import { kind } from "../sync/kind.ts";
import { Seconds } from "../sync/schemas.ts";
import { requestWipe } from "../vault/envelopes.ts";
import { requireOneText } from "../vault/errors.ts";
import { insertRevision } from "./keep.ts";
import { firstReview } from "./thin.ts";

const RevisionState = NoteState.pick({ title: true, content: true, envelope: true }).extend({
  note: Id,
  createTime: Seconds,
  endTime: Seconds,
  /** It is never thinned. */
  isKept: z.boolean(),
});
type RevisionState = z.output<typeof RevisionState>;

function erase({ sql, record }: Transaction, uid: string): void {
  record("revision", uid, { erased: true });
  sql.run("DELETE FROM revisions WHERE uid = ?", [uid]);
}

export const syncedRevision = kind<RevisionState>({
  schema: RevisionState,
  read(sql, uid) {
    const row = sql.get<RevisionState>(
      `SELECT n.uid AS note, r.title, r.content, r.envelope, r.create_time AS createTime, end_time AS endTime, review_time IS NULL AS isKept
       FROM revisions r CROSS JOIN notes n ON n.id = r.note_id WHERE r.uid = ?`,
      [uid],
    );
    return row && { ...row, isKept: !!row.isKept };
  },
  write(transaction, uid, state, { before }) {
    const note = noteByUid(transaction.sql, state.note);
    if (before) erase(transaction, uid);
    if (before && !before.envelope && state.envelope) requestWipe(transaction.sql);
    const reviewTime = state.isKept ? null : firstReview(state.endTime);
    if (note) insertRevision(transaction, note.id, { ...state, uid, reviewTime });
  },
  erase,
  owner: (sql, uid) =>
    sql.get<{ id: number }>(
      "SELECT author_id AS id FROM revisions r CROSS JOIN notes n ON n.id = r.note_id WHERE r.uid = ?",
      [uid],
    )?.id,
  needs: (_, { note }) => [{ kind: "note", id: note }],
  fit: (_sql, _uid, state) => (state.envelope ? { ...state, title: "", content: "" } : state),
  merge(_transaction, _uid, { mine, theirs, merged }) {
    const { title, content } = merged.envelope === mine.envelope ? mine : theirs;
    return { state: mine.envelope === theirs.envelope ? merged : { ...merged, title, content } };
  },
  describe: (_, { note, title }) => ({ label: title, note }),
  check({ sql }, sender, _, state) {
    if (authorOf(sql, state.note) !== sender.id) throw new ApiError("forbidden", "This note belongs to someone else.");
    requireOneText(state);
    const problem = lengthProblem(state.content);
    if (problem) throw new ApiError("invalid", problem);
    return state;
  },
  rename({ sql, record }, uid, newUid) {
    record("revision", uid, { erased: true });
    record("revision", newUid);
    sql.run("UPDATE revisions SET uid = ? WHERE uid = ?", [newUid, uid]);
  },
});
