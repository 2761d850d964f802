import { type ScriptLabel, scriptLabels } from "../../../contract/script-labels.ts";
import { readMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { ownAttributes } from "../../model/attributes/rows.ts";
import { storedOf } from "../../model/content/access.ts";
import type { NoteRow } from "../../model/notes/rows.ts";
import type { SubmittedFields } from "../../model/write/hooks.ts";

/**
 * Which code may run on this device. The text itself is kept, and not a flag, so that any way of changing a note
 * disables it, unless that way is known to be the person's own hand.
 */

export interface Code {
  language: string;
  content: string;
  labels: ScriptLabel[];
}

interface Standing {
  enabled: boolean;
  changed: boolean;
  stopped: boolean;
  enabledContent?: string;
}

/** Nothing for a note of another type, or a protected one. */
export function readCode(sql: Sql, noteId: number): Code | undefined {
  const row = sql.get<Omit<Code, "labels">>(
    `SELECT n.language, b.content FROM notes n CROSS JOIN note_bodies b ON b.note_id = n.id
     WHERE n.id = ? AND n.type = 'CODE' AND n.is_protected = 0`,
    [noteId],
  );
  return row && { ...row, labels: scriptLabels(ownAttributes(sql, noteId)) };
}

export function standingOf(sql: Sql, noteId: number, code: Code): Standing {
  // A restored database is a new device, so what it brings along is not enabled.
  const kept = sql.get<{ language: string; content: string; labels: string; isStopped: number }>(
    "SELECT language, content, labels, is_stopped AS isStopped FROM enabled_code WHERE note_id = ? AND device = ?",
    [noteId, readMeta(sql, "device") ?? ""],
  );
  if (!kept) return { enabled: false, changed: false, stopped: false };
  const isRewritten = kept.content !== code.content;
  const changed = isRewritten || kept.language !== code.language || kept.labels !== JSON.stringify(code.labels);
  return {
    enabled: !changed && !kept.isStopped,
    changed,
    stopped: !!kept.isStopped,
    enabledContent: isRewritten ? kept.content : undefined,
  };
}

export function enableCode(sql: Sql, noteId: number, { language, content, labels }: Code): void {
  sql.run(
    `INSERT INTO enabled_code (note_id, device, language, labels, content) VALUES (?1, ?2, ?3, ?4, ?5)
     ON CONFLICT DO UPDATE SET device = ?2, language = ?3, labels = ?4, content = ?5, is_stopped = 0`,
    [noteId, readMeta(sql, "device") ?? "", language, JSON.stringify(labels), content],
  );
}

export const disableCode = (sql: Sql, noteId: number) =>
  sql.run("DELETE FROM enabled_code WHERE note_id = ?", [noteId]);

/** Enables the code that the person sent, and not what a template has since put into the note. */
export function enableNewCode(transaction: Transaction, note: NoteRow, fields: SubmittedFields): void {
  if (fields.type !== "CODE" || note.commentOn || !isOwnHand(transaction, note)) return;
  const code = { language: fields.language ?? "", content: fields.content ?? "", labels: [] };
  enableCode(transaction.sql, note.id, code);
}

/** The person's own edit keeps enabled code enabled. An empty note holds nothing that anyone else wrote. */
export function stayingEnabled(transaction: Transaction, note: NoteRow, edit: () => void): void {
  const sql = storedOf(transaction.sql);
  const wasOwn = isOwnHand(transaction, note) && (isEnabled(sql, note.id) || isEmpty(sql, note.id));
  edit();
  const code = wasOwn && readCode(sql, note.id);
  if (code) enableCode(sql, note.id, code);
}

function isEnabled(sql: Sql, noteId: number): boolean {
  const code = readCode(sql, noteId);
  return !!code && standingOf(sql, noteId, code).enabled;
}

const isOwnHand = ({ origin }: Transaction, note: NoteRow) =>
  !!origin.isByHand && origin.actorId === note.authorId && !note.isProtected;

const isEmpty = (sql: Sql, noteId: number) =>
  !!sql.get("SELECT 1 FROM note_bodies WHERE note_id = ? AND octet_length(content) = 0", [noteId]);
