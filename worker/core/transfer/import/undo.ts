import type { Entity } from "../../../contract/events.ts";
import { holderOf, idOf } from "../../../contract/ids.ts";
import type { JobRow } from "../../kernel/jobs/jobs.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import { logged } from "../../kernel/store/change-log.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { ownAttributes } from "../../model/attributes/rows.ts";
import { findNote, NOTE_COLUMNS, type NoteRow } from "../../model/notes/rows.ts";
import { keepInTree } from "../../model/trash/file-at-top.ts";
import { eraseFromTree } from "../../model/trash/subtrees.ts";
import { allPlacementsOf } from "../../model/tree/rows.ts";
import { eraseAttachment } from "../../model/write/attachments.ts";
import { changeAttributes } from "../../model/write/attributes.ts";
import {
  type EncryptedVersion,
  isEncryptedVersion,
  writeEncryptedVersion,
} from "../../model/write/content/encrypted-version.ts";
import { type NoteFields, updateNote } from "../../model/write/notes.ts";
import { hasChildren, removePlacement } from "../../model/write/placements.ts";
import { PARTS } from "../archive/account.ts";
import { type Interval, intervalOf, isInUse, wasUnfiledByUndo } from "./undo-in-use.ts";

const SLICE_CHANGES = 60;

interface Change {
  rowid: number;
  entity: Entity;
  uid: string;
  before: string | null;
  clock: number;
  isUntouched: number;
}

const SELECT_CHANGES = `SELECT i.rowid, i.*, i.clock IS ${logged("clock", "i.entity", "i.uid")} AS isUntouched`;

/** Takes back some of what an import wrote, newest first, and says whether there is more. What has changed since stays. */
export function undoSome(transaction: Transaction, job: JobRow): boolean {
  const { sql } = transaction;
  const interval = intervalOf(sql, job);
  let count = 0;
  for (; count < SLICE_CHANGES; count++) {
    const change = nextChange(sql, job);
    if (!change) break;
    undoChange(transaction, job, change, interval);
    sql.run("DELETE FROM import_changes WHERE rowid = ?", [change.rowid]);
  }
  sql.run("UPDATE jobs SET done = max(0, done - ?) WHERE id = ?", [count || job.total, job.id]);
  return count > 0;
}

function undoChange(transaction: Transaction, job: JobRow, change: Change, interval: Interval): void {
  const { uid, before, isUntouched } = change;
  switch (change.entity) {
    case "note":
      if (!before) undoAddedNote(transaction, job, change, interval);
      else if (isUntouched) revertNote(transaction, uid, JSON.parse(before));
      break;
    case "attachment":
      undoAttachment(transaction, uid);
      break;
    case "placement":
      undoPlacement(transaction, job, change, interval);
      break;
    case "attribute":
      if (isUntouched) undoAttribute(transaction, job, change);
      break;
    default:
      undoDeclared(transaction, job, change);
  }
}

function undoDeclared(transaction: Transaction, job: JobRow, { entity, uid, before, isUntouched }: Change): void {
  const part = PARTS.find((declared) => declared.entity === entity);
  if (!part || !(isUntouched || part.isAlwaysUndone)) return;
  part.undo(transaction, { userId: job.author_id, id: uid, before: before ? JSON.parse(before) : undefined });
}

/** The newest, except that a note's children leave the tree before it does. Between slices, no branch is then cut off. */
function nextChange(sql: Sql, job: JobRow): Change | undefined {
  let change = sql.get<Change>(
    `${SELECT_CHANGES} FROM import_changes i WHERE job_id = ? ORDER BY i.rowid DESC LIMIT 1`,
    [job.id],
  );
  while (change?.entity === "placement" && change.isUntouched) {
    const ofChild = sql.get<Change>(
      `${SELECT_CHANGES} FROM notes parent CROSS JOIN placements p ON p.parent_id = parent.id CROSS JOIN notes n ON n.id = p.note_id
         CROSS JOIN import_changes i ON i.entity = 'placement' AND i.uid = n.uid || '/' || p.uid
       WHERE parent.uid = ? AND +i.job_id = ? LIMIT 1`,
      [holderOf(change.uid), job.id],
    );
    if (!ofChild) break;
    change = ofChild;
  }
  return change;
}

function undoPlacement(transaction: Transaction, job: JobRow, change: Change, interval: Interval): void {
  const { sql } = transaction;
  const note = change.isUntouched ? findNote(sql, { id: job.author_id }, holderOf(change.uid)) : undefined;
  const placement = note && allPlacementsOf(sql, note.id).find((row) => row.uid === idOf(change.uid));
  if (!note || !placement) return;
  removePlacement(transaction, placement);
  if (!hasChildren(sql, note.id) || allPlacementsOf(sql, note.id).length > 0) return;
  // What is still below it is the person's own, and cannot wait outside the tree for this note's turn.
  const added = sql.get<Change>(
    `${SELECT_CHANGES} FROM import_changes i WHERE job_id = ? AND entity = 'note' AND uid = ? AND before IS NULL`,
    [job.id, note.uid],
  );
  if (added) {
    // The import's other changes to it may be yet to come, and are not the person's work.
    undoAddedNote(transaction, job, { ...added, clock: interval.after }, interval);
    sql.run("DELETE FROM import_changes WHERE rowid = ?", [added.rowid]);
  } else keepInTree(transaction, note);
}

function undoAttribute(transaction: Transaction, job: JobRow, change: Pick<Change, "uid" | "before">): void {
  const { sql } = transaction;
  const note = findNote(sql, { id: job.author_id }, holderOf(change.uid));
  if (!note || note.isProtected) return;
  const added = ownAttributes(sql, note.id).filter((row) => row.uid === idOf(change.uid));
  changeAttributes(transaction, note, change.before ? { put: [JSON.parse(change.before)] } : { drop: added });
}

type PlainVersion = NoteFields & Pick<NoteRow, "editTime">;

function revertNote(transaction: Transaction, uid: string, before: PlainVersion | EncryptedVersion): void {
  const { sql } = transaction;
  const note = one<NoteRow>(sql, `SELECT ${NOTE_COLUMNS} FROM notes n WHERE uid = ?`, [uid]);
  if (isEncryptedVersion(before)) {
    writeEncryptedVersion(transaction, note, before);
    return;
  }
  updateNote(transaction, note, before);
  sql.run("UPDATE notes SET edit_time = ? WHERE id = ?", [before.editTime, note.id]);
}

function undoAddedNote(transaction: Transaction, job: JobRow, change: Change, interval: Interval): void {
  const { sql } = transaction;
  const note = findNote(sql, { id: job.author_id }, change.uid);
  if (!note) return;
  if (!change.isUntouched || isInUse(sql, note, change.clock, interval)) {
    if (wasUnfiledByUndo(sql, note, interval)) keepInTree(transaction, note);
    return;
  }
  // Erasing a note takes its attachments with it, so they leave first: some may have been here before the import.
  for (const attachment of sql.all<{ uid: string }>("SELECT uid FROM attachments WHERE note_id = ?", [note.id])) {
    transaction.record("attachment", attachment.uid);
  }
  sql.run("UPDATE attachments SET note_id = NULL WHERE note_id = ?", [note.id]);
  eraseFromTree(transaction, note);
}

/** It came before its notes, so by now those are gone, unless they stay and need it. */
function undoAttachment(transaction: Transaction, uid: string): void {
  const unused = transaction.sql.get<{ id: number; uid: string }>(
    `SELECT id, uid FROM attachments a WHERE uid = ? AND (note_id IS NULL OR delete_time IS NOT NULL)
       AND NOT EXISTS (SELECT 1 FROM note_embeds WHERE attachment_uid = a.uid)`,
    [uid],
  );
  if (unused) eraseAttachment(transaction, unused);
}
