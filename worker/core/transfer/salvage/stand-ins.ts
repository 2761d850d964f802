import { randomId } from "../../../contract/ids.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { wasProtected } from "../../model/content/salvage.ts";
import { insertRow, type Row, readFromIndexes } from "./read-rows.ts";

/** A user, a note or an attachment whose row is lost is made again from the indexes, so that what belongs to it is kept. */

export interface Salvage {
  damaged: Sql;
  /** The new database, in the damaged one's format. */
  sql: Sql;
  /** Nothing if the file is not there. */
  sizeOfFile(hash: string): Promise<number | undefined>;
}

type Table = "users" | "notes" | "attachments";

/** Each gives the row, if enough of it is known. None of them is shared with anyone. */
const STAND_INS: Record<Table, (known: Row, sql: Sql) => Row | undefined> = {
  users: ({ id = null, uid, username }) => ({
    id,
    uid: uid ?? randomId(),
    username: username ?? `user-${id}`,
    role: id === 1 ? "ADMIN" : "USER",
    create_time: 0,
    update_time: 0,
  }),
  notes({ id = null, uid, author_id, state, create_time, update_time }, sql) {
    if (!author_id) return undefined;
    return {
      id,
      uid: uid ?? randomId(),
      author_id,
      state: state === "NORMAL" ? "NORMAL" : "ARCHIVED",
      visibility: "PRIVATE",
      pinned: 0,
      create_time: create_time ?? 0,
      update_time: update_time ?? 0,
      clock: 0,
      is_protected: Number(wasProtected(sql, Number(id))),
    };
  },
  attachments({ id = null, uid, author_id, note_id = null, hash }) {
    if (!author_id || !hash) return undefined;
    const unknown = { filename: `salvaged-${id}`, type: "application/octet-stream", create_time: 0 };
    return { id, uid: uid ?? randomId(), author_id, note_id, hash, ...unknown };
  },
};

/** Gives the row ids that it has filled. */
export function addStandIns({ damaged, sql }: Salvage, table: Table): number[] {
  const isLost = (id: number) => !sql.get(`SELECT 1 FROM ${table} WHERE id = ?`, [id]);
  const rows = readFromIndexes(damaged, sql, table, isLost)
    .map((known) => STAND_INS[table](known, sql))
    .filter((row) => !!row);
  sql.transaction(() => {
    for (const row of rows) insertRow(sql, table, row);
  });
  return rows.map(({ id }) => Number(id));
}

export async function matchFilesToAttachments({ sql, sizeOfFile }: Salvage): Promise<void> {
  const unlisted = "SELECT DISTINCT hash FROM attachments WHERE hash NOT IN (SELECT hash FROM files)";
  for (const { hash } of sql.all<{ hash: string }>(unlisted)) {
    const size = await sizeOfFile(hash);
    if (size !== undefined) insertRow(sql, "files", { hash, size });
  }
  // A listed file that no attachment has would be swept, and the damaged database may yet need it.
  sql.run("DELETE FROM files WHERE hash NOT IN (SELECT hash FROM attachments)");
}
