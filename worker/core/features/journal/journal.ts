import { JOURNAL } from "../../../contract/attribute-keys.ts";
import type { LocalTime } from "../../../contract/days.ts";
import { type JournalDate, readJournalDate } from "../../../contract/journal.ts";
import { comparableOf } from "../../../contract/label-values.ts";
import type { Actor } from "../../kernel/actor.ts";
import type { Digest } from "../../kernel/bytes/digest.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { NewAttribute } from "../../model/attributes/rows.ts";
import { findNote, NOTE_COLUMNS, type NoteRow, noteById } from "../../model/notes/rows.ts";
import { restoreAlone, restoreSubtree } from "../../model/trash/subtrees.ts";
import { positionBefore } from "../../model/tree/positions.ts";
import { userById } from "../../model/users/users.ts";
import { createNote } from "../../model/write/notes.ts";
import { addPlacement } from "../../model/write/placements.ts";
import { relatedNote } from "../tree/file-note.ts";
import { applyTemplate } from "../tree/template.ts";

/** The date of the note that holds the years. */
export const TOP = "all";
const NOON = 12 * 60 * 60;

interface Writer {
  transaction: Transaction;
  author: Actor;
  digest: Digest;
  localTime: LocalTime;
}

/** By its label, which still finds it after the author's name has changed. One in the trash comes last. */
export const findJournalNote = (sql: Sql, author: Actor, date: string) =>
  sql.get<NoteRow>(
    `SELECT ${NOTE_COLUMNS} FROM attributes a CROSS JOIN notes n ON n.id = a.note_id
     WHERE a.folded_key = ? AND a.type = 'LABEL' AND a.comparable = ? AND n.author_id = ?
     ORDER BY n.state = 'DELETED', n.create_time, n.uid LIMIT 1`,
    [JOURNAL, comparableOf(date), author.id],
  );

export const journalId = (digest: Digest, seed: string, date: string) =>
  `${date}-${digest("journal", seed, date, "note").slice(0, 16)}`;

/** Makes it if need be, with those above it. Every id comes from the author and the date, so all devices make the same. */
export function ensureJournalNote(writer: Writer, date: string, isAskedFor = true): NoteRow {
  const { transaction, author, digest } = writer;
  const { sql } = transaction;
  const uidFor = (seed: string) => journalId(digest, seed, date);
  // The username may have been another user's, whose note then has the id.
  const isTaken = sql.get("SELECT 1 FROM notes WHERE uid = ? AND author_id != ?", [uidFor(author.username), author.id]);
  const seed = isTaken ? userById(sql, author.id).uid : author.username;
  const idSeed = ["journal", seed, date];
  const idFor = (part: string) => digest(...idSeed, part);
  const uid = uidFor(seed);
  const period = readJournalDate(date);
  const found = findJournalNote(sql, author, date) ?? findNote(sql, author, uid);
  if (found && found.state !== "DELETED") return found;

  const parent = period && ensureJournalNote(writer, parentDate(date, period), false);
  if (found) {
    // A month comes back for the sake of one day, without the other days that were deleted with it.
    (isAskedFor ? restoreSubtree : restoreAlone)(transaction, found);
    return noteById(sql, found.id);
  }
  const label = (key: string, value: string): NewAttribute => ({
    uid: idFor(key),
    type: "LABEL",
    key,
    value,
    inheritable: false,
  });
  const fields = {
    title: period ? date : "Journal",
    type: period?.span === "day" ? "MARKDOWN" : "FOLDER",
    createTime: period && createTimeOf(writer, period),
    updateTime: transaction.now,
    protected: !!parent?.isProtected,
  } as const;
  const labels = [label(JOURNAL, date), ...(period ? [] : [label("icon", "calendar")])];
  const note = noteById(sql, createNote(transaction, author, uid, fields, labels));
  const parentId = parent?.id ?? null;
  addPlacement(transaction, note, {
    uid: idFor("placement"),
    parentId,
    position: parent && placeByDate(sql, parent, date),
  });
  const top = period && findJournalNote(sql, author, TOP);
  const template = period && top && relatedNote(sql, top, `${period.span}Template`);
  if (template) applyTemplate(transaction, note, template, idSeed);
  return note;
}

const parentDate = (date: string, { span }: JournalDate) =>
  span === "year" ? TOP : date.slice(0, span === "day" ? 7 : 4);

/** Now, if that lies within it, so that today's note comes to the top of the timeline. */
function createTimeOf({ transaction: { now }, localTime }: Writer, { start, end }: JournalDate): number {
  const timeOf = (day: string, second = 0) =>
    localTime(Number(day.slice(0, 4)), Number(day.slice(5, 7)), Number(day.slice(8)), second);
  return now >= timeOf(start) && now < timeOf(end) ? now : timeOf(start, NOON);
}

function placeByDate(sql: Sql, parent: NoteRow, date: string): string | undefined {
  const next = sql.get<{ position: string }>(
    `SELECT p.position FROM placements p CROSS JOIN attributes a ON a.note_id = p.note_id
     WHERE p.parent_id = ? AND +a.folded_key = ? AND a.value > ? ORDER BY p.position LIMIT 1`,
    [parent.id, JOURNAL, date],
  );
  return next && positionBefore(sql, parent.id, next.position);
}
