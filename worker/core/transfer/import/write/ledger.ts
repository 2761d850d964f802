import type { Entity } from "../../../../contract/events.ts";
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

type Count = "notes" | "attachments" | "folders" | "updated" | "unchanged" | "skipped" | "warnings";

/** One slice of an import: its transaction, and the books that it keeps for the report and for Undo. */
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
  const counts = { notes: 0, attachments: 0, folders: 0, updated: 0, unchanged: 0, skipped: 0, warnings: 0 };
  const stored =
    "SELECT notes, attachments, folders, updated, unchanged, skipped, warnings FROM imports WHERE job_id = ?";
  Object.assign(counts, sql.get<typeof counts>(stored, [job.id]));
  const slice = one<{ id: number }>(sql, "SELECT coalesce(max(id), 0) + 1 AS id FROM notes").id;
  write({
    transaction,
    digest,
    ids,
    authorId: job.author_id,
    folders: new Map(),
    count: (what) => void counts[what]++,
    remark({ kind, path, reason }) {
      if (++counts[kind === "skipped" ? kind : "warnings"] > MAX_LISTED_REMARKS) return;
      const texts = [path, reason].map((text) => text.slice(0, MAX_REMARK_LENGTH));
      sql.run("INSERT INTO import_remarks VALUES (?, ?, ?, ?)", [job.id, kind, ...texts]);
    },
    remember(entity, uid, before) {
      sql.run(REMEMBER, [job.id, entity, uid, before ? JSON.stringify(before) : null]);
    },
  });
  const first = sql.get<{ id: number }>(FIRST_NOTE, [job.id])?.id ?? slice;
  keepLinksFromImport(transaction, job.author_id, { first, slice });
  sql.run(
    "UPDATE imports SET notes = ?, attachments = ?, folders = ?, updated = ?, unchanged = ?, skipped = ?, warnings = ? WHERE job_id = ?",
    [...Object.values(counts), job.id],
  );
}
