import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { hasLockedNotes, isProtected, isProtectedRecord, storedOf } from "../../model/content/access.ts";
import { type Linkable, resolveLink } from "../../model/links/resolve.ts";
import { type NoteKey, noteById } from "../../model/notes/rows.ts";
import { currentRun } from "../../model/replica/runs.ts";
import { readNoteState } from "../../model/write/sync-state.ts";
import type { ViewRow } from "../views/views.ts";
import { addOwnEdit, hasOwnEdits, listShown, possibleLinksIn } from "./crossings.ts";
import { keyInOutline, outlineOf } from "./outline.ts";
import { type Reference, referencesIn, referencesInFilter } from "./references.ts";

/*
 * A reference that is written without the key means the note that it was shown to lead to, though a locked note may have that name.
 * So the edit is listed with that note. So are later edits that add or remove references, by which it is told from others.
 */

/** A server is never unlocked, and so has no use for a list. */
function isWrittenLocked({ sql, origin }: Transaction, authorId: number): boolean {
  return !origin.isSync && !origin.isImport && hasLockedNotes(sql, authorId) && !currentRun(sql);
}

export function listLinksOfNewNote(transaction: Transaction, note: Linkable): void {
  const { sql } = transaction;
  if (!isWrittenLocked(transaction, note.authorId)) return;
  const state = readNoteState(sql, note.uid);
  if (state && possibleLinksIn(state)) listEdit(sql, note.uid, [], referencesIn(state), note.authorId);
}

/** Runs a change of a note's text or relations that is made here. */
export function watchEdit(transaction: Transaction, note: NoteKey, change: () => void): void {
  const { sql } = transaction;
  const { authorId } = noteById(sql, note.id);
  if (isWrittenLocked(transaction, authorId) && !isProtected(sql, note.id)) listChange(sql, note.uid, change, authorId);
  else followEdit(storedOf(sql), note.uid, change);
}

/** Runs any other change of a note. */
export function followEdit(sql: Sql, uid: string, change: () => void): void {
  if (hasOwnEdits(sql, uid)) listChange(sql, uid, change);
  else change();
}

export function listViewEdit(transaction: Transaction, authorId: number, view: ViewRow, oldFilter: string): void {
  if (!isWrittenLocked(transaction, authorId)) return;
  listEdit(transaction.sql, view.uid, referencesInFilter(oldFilter), referencesInFilter(view.filter), authorId);
}

function listChange(sql: Sql, uid: string, change: () => void, writerId?: number): void {
  const before = readNoteState(sql, uid);
  change();
  const after = readNoteState(sql, uid);
  if (!before || !after || isProtectedRecord(before) || isProtectedRecord(after)) return;
  // This spares most saves the parsing.
  if (possibleLinksIn(before) === possibleLinksIn(after)) return;
  listEdit(sql, uid, referencesIn(before), referencesIn(after), writerId);
}

/** `writerId` is given if the edit was made here without the key. */
function listEdit(sql: Sql, uid: string, before: Reference[], after: Reference[], writerId?: number): void {
  const growth = new Map<string, number>();
  for (const { link } of after) growth.set(link, (growth.get(link) ?? 0) + 1);
  for (const { link } of before) growth.set(link, (growth.get(link) ?? 0) - 1);

  const shown: Record<string, string> = {};
  for (const [link, added] of growth) {
    const targetId = writerId !== undefined && added > 0 && resolveLink(sql, writerId, link);
    if (!targetId) continue;
    const target = noteById(sql, targetId);
    shown[keyInOutline(link)] = target.uid;
    listShown(sql, target);
  }
  if (Object.keys(shown).length === 0 && !hasOwnEdits(sql, uid)) return;
  const changed = (references: Reference[]) => outlineOf(references.filter(({ link }) => growth.get(link)));
  addOwnEdit(sql, uid, { before: changed(before), after: changed(after), shown });
}
