import { checksum } from "../../kernel/bytes/checksum.ts";
import { utf8 } from "../../kernel/bytes/utf8.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { CONTENT_FIELDS } from "../note-fields.ts";

/** SQLite has no checksums, so Satchel keeps one for each row that holds what people wrote. */

export interface CheckedTable {
  name: string;
  /**
   * A column that starts out empty can be added at the end. Any other change needs a migration that deletes the table's
   * checksums, and the meta key `checksumPosition`.
   */
  columns: string[];
  /** Columns that identify a row. A row id does that only if it is declared, since VACUUM and REPLACE change any other. */
  key: string[];
  /** The kind of record that a row belongs to. */
  kind: "note" | "revision" | "view" | "setting" | "vaultKey";
  /** Joins the row `t` to the records that it is a part of. */
  join: string;
  /** The id of such a record. */
  recordId: string;
}

const OF_NOTE = { kind: "note", join: "JOIN notes n ON n.id = t.note_id", recordId: "n.uid" } as const;
const JOIN_USER = "JOIN users u ON u.id = t.user_id";

/** Every record has a row in the first table of its kind. */
export const CHECKED_TABLES: CheckedTable[] = [
  { name: "note_bodies", columns: CONTENT_FIELDS.map(({ column }) => column), key: ["note_id"], ...OF_NOTE },
  { name: "note_envelopes", columns: ["envelope"], key: ["note_id"], ...OF_NOTE },
  { name: "attributes", columns: ["key", "value"], key: ["id"], ...OF_NOTE },
  {
    name: "revisions",
    columns: ["title", "content", "envelope", "chunks"],
    key: ["id"],
    kind: "revision",
    join: "",
    recordId: "t.uid",
  },
  {
    name: "revision_chunks",
    columns: ["text"],
    key: ["id"],
    kind: "revision",
    // The plus makes SQLite find a revision's chunks by their ids, and not among all those of its note.
    join: `JOIN revisions r ON r.note_id = +t.note_id
      JOIN json_each(iif(json_valid(r.chunks), r.chunks, '[]')) span ON t.id BETWEEN span.value ->> 0 AND span.value ->> 1`,
    recordId: "r.uid",
  },
  { name: "views", columns: ["title", "filter"], key: ["id"], kind: "view", join: "", recordId: "t.uid" },
  {
    name: "settings",
    columns: ["value"],
    key: ["user_id", "key"],
    kind: "setting",
    join: JOIN_USER,
    recordId: "u.uid || '/' || t.key",
  },
  {
    name: "vault_keys",
    columns: ["wrappings"],
    key: ["user_id", "uid"],
    kind: "vaultKey",
    join: JOIN_USER,
    recordId: "u.uid || '/' || t.uid",
  },
];

/** The values come as JSON, because SQLite's bindings end a function's argument at a NUL. */
export function defineChecksum(sql: Sql): void {
  sql.define("checksum_of", (json) => {
    const values: (string | null)[] = JSON.parse(String(json));
    // Empty values at the end do not count, so that a new column leaves the stored checksums right.
    const count = values.findLastIndex((value) => !!value) + 1;
    return checksum(utf8(values.slice(0, count).join("\0")));
  });
}

const columnsOf = (columns: string[], row: string) => columns.map((column) => `${row}.${column}`);

/** The SQL fragments below are about the row with the alias `row`. */

export const rowKey = ({ key }: CheckedTable, row = "t") => columnsOf(key, row).join(" || '/' || ");

/** The concatenation makes a plain text of the array, which a driver would otherwise pass on as JSON. */
export const computedChecksum = ({ columns }: CheckedTable, row = "t") =>
  `checksum_of(json_array(${columnsOf(columns, row)}) || '')`;

/** Picks its row of `checksums`. The plus drops the key's affinity, which would keep SQLite from using the primary key. */
export const isChecksumOf = (table: CheckedTable, row = "t") =>
  `table_name = '${table.name}' AND row_key = +${rowKey(table, row)}`;

/** A row that has no checksum yet counts as whole. */
export const isDamagedRow = (table: CheckedTable) =>
  `EXISTS (SELECT 1 FROM checksums WHERE ${isChecksumOf(table)} AND checksum IS NOT ${computedChecksum(table)})`;

export const tablesOf = (kind: string) => CHECKED_TABLES.filter((table) => table.kind === kind);

export const TABLES_OF_NOTE_TEXT = tablesOf("note").filter(({ name }) => name !== "attributes");
