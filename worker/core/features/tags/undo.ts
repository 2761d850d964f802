import type { Sql } from "../../kernel/sql/sql.ts";
import { readBody } from "../../model/notes/rows.ts";
import { undoRewrite } from "../views/follow.ts";
import { isSavedSearch } from "../views/saved-searches.ts";
import { type Following, renameInSavedSearch } from "./follow.ts";
import { undoRemoval, undoRename } from "./undo-text.ts";

/** The parameters of a job that changes a tag. Without `to`, the tag is removed. */
export interface Retag {
  from: string;
  to?: string;
  keepWords?: boolean;
  addedStyles: string[];
  following?: Following;
}

function undoInText(current: string, before: string, { from, to, keepWords = false }: Retag): string {
  return to ? undoRename(current, before, from, to) : undoRemoval(current, before, from, keepWords);
}

export function undoInSearch(current: string, before: string, retag: Retag): string {
  const { from, to, following } = retag;
  if (!to || !following) return undoInText(current, before, retag);
  return undoRewrite(before, renameInSavedSearch(before, { from, to }, following), current);
}

/**
 * Replaces each earlier text that a job keeps of this note with what its undo would give now. That has the old tags, and no other
 * word that the note has lost since. Jobs are undone newest first, so each starts from the result of the next.
 */
export function rebaseTagUndos(sql: Sql, noteId: number): void {
  const kept = sql.all<{ jobId: number; before: string; params: string }>(
    `SELECT j.id AS jobId, n.content_before AS before, j.params FROM job_notes n CROSS JOIN jobs j ON j.id = n.job_id
     WHERE n.note_id = ? AND n.content_before IS NOT NULL ORDER BY j.id DESC`,
    [noteId],
  );
  if (kept.length === 0) return;
  const undo = isSavedSearch(sql, noteId) ? undoInSearch : undoInText;
  let text = readBody(sql, noteId).content;
  for (const { jobId, before, params } of kept) {
    text = undo(text, before, JSON.parse(params));
    sql.run("UPDATE job_notes SET content_before = ? WHERE note_id = ? AND job_id = ?", [text, noteId, jobId]);
  }
}
