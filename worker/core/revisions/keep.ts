import { substanceOf } from "../../contract/drawing/scene.ts";
import { randomId } from "../../contract/ids.ts";
import type { NoteRow } from "../notes/rows.ts";
import { noteById } from "../notes/rows.ts";
import type { Transaction } from "../store/store.ts";
import { clearOf, obstacleOf } from "../vault/clear.ts";
import { NO_CONTENTS } from "../vault/contents.ts";
import { envelopeOf, isProtected } from "../vault/rows.ts";
import { sealedText, type Text } from "./text.ts";
import { firstReview } from "./thin.ts";

/** An edit after this long without one starts a new burst. */
const BURST_GAP = 5 * 60;
/** "Much of the text" is this many characters, or a third of it if that is more than a word or two. */
const MUCH = 500;
const MUCH_SHARE = 1 / 3;
const A_WORD_OR_TWO = 20;

/** Keeps the text that an edit is about to replace, if it starts a burst, removes much, or is made by a script, which no editor can undo. */
export function keepRevisionIfDue(
  transaction: Transaction,
  note: NoteRow,
  before: Text,
  after: Text,
  _editSession = "",
): void {
  if (!before.content && after.title === before.title) return;
  const isLoss = removesMuch(substanceOf(before.content), substanceOf(after.content));
  const startsBurst = note.editTime === null || Math.abs(transaction.now - note.editTime) > BURST_GAP;
  if (isLoss || startsBurst || transaction.origin.chain) keepRevision(transaction, note, before, { forGood: isLoss });
}

/** `text` is the note's as it is stored now. A protected note's envelope is kept as it is, so this needs no key. */
export function keepRevision(transaction: Transaction, note: NoteRow, text: Text, { forGood = false } = {}): void {
  const { sql, now } = transaction;
  const envelope = envelopeOf(sql, note.id);
  const { title, content } = envelope ? NO_CONTENTS : text;
  const isKept = sql.get(
    "SELECT 1 FROM revisions WHERE id = (SELECT max(id) FROM revisions WHERE note_id = ?) AND title = ? AND content = ? AND envelope = ?",
    [note.id, title, content, envelope],
  );
  const isEmpty = !(text.title || text.content) && !obstacleOf(sql, note);
  if (isKept || isEmpty) return;
  const times = { createTime: note.updateTime, endTime: now, reviewTime: forGood ? null : firstReview(now) };
  insertRevision(transaction, note.id, { uid: randomId(), title, content, envelope, ...times });
}

export interface Revision extends Text {
  uid: string;
  envelope?: string;
  createTime: number;
  endTime: number;
  /** When thinning next looks at it. `null` keeps it for good. */
  reviewTime: number | null;
}

export function insertRevision({ sql, record }: Transaction, noteId: number, revision: Revision): void {
  const { uid, createTime, endTime, reviewTime } = revision;
  const mustSeal = !revision.envelope && clearOf(sql) && isProtected(sql, noteId);
  const { title, content, envelope = "" } = mustSeal ? sealedText(sql, noteById(sql, noteId), revision) : revision;
  record("revision", uid);
  sql.run(
    "INSERT INTO revisions (uid, note_id, create_time, end_time, review_time, title, content, envelope) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
    [uid, noteId, createTime, endTime, reviewTime, title, content, envelope],
  );
}

function removesMuch(before: string, after: string): boolean {
  const removed = removedLength(before, after);
  return !after.trim() || removed >= MUCH || (removed >= A_WORD_OR_TWO && removed >= before.length * MUCH_SHARE);
}

/** Counts the words that are gone, so that moving text, or two small edits far apart, is no loss. */
function removedLength(before: string, after: string): number {
  const shortest = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < shortest && before[head] === after[head]) head++;
  while (head + tail < shortest && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const words = (text: string) => text.slice(head, text.length - tail).match(/\S+/g) ?? [];
  const spare = new Map<string, number>();
  for (const word of words(after)) spare.set(word, (spare.get(word) ?? 0) + 1);
  let removed = 0;
  for (const word of words(before)) {
    const count = spare.get(word) ?? 0;
    if (count > 0) spare.set(word, count - 1);
    else removed += word.length + 1;
  }
  return removed;
}
