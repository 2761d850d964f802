import type { Entity } from "../../../../contract/events.ts";
import { limitMessage } from "../../../../contract/message.ts";
import { encodeMessage } from "../../../../contract/stored-message.ts";
import { keepLinksFromImport } from "../../../features/links/keep.ts";
import type { Digest } from "../../../kernel/bytes/digest.ts";
import { one } from "../../../kernel/sql/sql.ts";
import { logged } from "../../../kernel/store/change-log.ts";
import type { Transaction } from "../../../kernel/store/store.ts";
import type { ImportRemark } from "../items.ts";
import type { OwnIds } from "../own-ids.ts";

const MAX_LISTED_REMARKS = 1000;
const MAX_REMARK_LENGTH = 1000;
const REMEMBER = `INSERT INTO import_changes VALUES (?1, ?2, ?3, ${logged("clock", "?2", "?3")}, ?4)`;
const FIRST_NOTE = `SELECT n.id FROM import_changes c CROSS JOIN notes n ON n.uid = c.uid
  WHERE job_id = ? AND entity = 'note' AND before IS NULL ORDER BY c.rowid LIMIT 1`;

/** The columns of `imports` that the report shows. */
const COUNTS = ["notes", "attachments", "folders", "updated", "unchanged", "skipped", "warnings"] as const;
type Count = (typeof COUNTS)[number];

/** One slice of an import: its transaction, and what it records for the report and for Undo. */
export interface Ledger {
  transaction: Transaction;
  authorId: number;
  digest: Digest;
  ids: OwnIds;
  /** The row ids of the folders that were found in this slice, by path. */
  folders: Map<string, number>;
  count(what: Count): void;
  remark(remark: ImportRemark): void;
  /** Call it once the entity is written. Without `before`, Undo erases the entity. */
  remember(entity: Entity, uid: string, before?: object): void;
}

export function keepLedger(
  transaction: Transaction,
  job: { id: number; author_id: number },
  { digest, ids }: Pick<Ledger, "digest" | "ids">,
  write: (ledger: Ledger) => void,
): void {
  const { sql } = transaction;
  const counts = one<Record<Count, number>>(sql, `SELECT ${COUNTS} FROM imports WHERE job_id = ?`, [job.id]);
  const nextNoteId = one<{ id: number }>(sql, "SELECT coalesce(max(id), 0) + 1 AS id FROM notes").id;

  function count(what: Count): void {
    counts[what] += 1;
  }

  function remark({ kind, path, reason }: ImportRemark): void {
    const what = kind === "skipped" ? "skipped" : "warnings";
    count(what);
    if (counts[what] > MAX_LISTED_REMARKS) return;
    const listed = limitMessage(reason, MAX_REMARK_LENGTH);
    sql.run("INSERT INTO import_remarks VALUES (?, ?, ?, ?)", [
      job.id,
      kind,
      path.slice(0, MAX_REMARK_LENGTH),
      encodeMessage(listed),
    ]);
  }

  function remember(entity: Entity, uid: string, before?: object): void {
    sql.run(REMEMBER, [job.id, entity, uid, before ? JSON.stringify(before) : null]);
  }

  write({ transaction, authorId: job.author_id, digest, ids, folders: new Map(), count, remark, remember });

  const firstNoteId = sql.get<{ id: number }>(FIRST_NOTE, [job.id])?.id ?? nextNoteId;
  keepLinksFromImport(transaction, job.author_id, { first: firstNoteId, slice: nextNoteId });
  const assignments = COUNTS.map((what) => `${what} = ?`);
  const values = COUNTS.map((what) => counts[what]);
  sql.run(`UPDATE imports SET ${assignments} WHERE job_id = ?`, [...values, job.id]);
}
