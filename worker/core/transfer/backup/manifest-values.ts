import { parsedJson } from "../../../contract/json.ts";
import type { Key } from "../../kernel/entities/record.ts";
import type { Folder } from "../../kernel/platform/platform.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { recordsWhere } from "../../model/checksums/records.ts";
import { isDamagedRow, tablesOf } from "../../model/checksums/tables.ts";
import { exportParts, PARTS, type Part, type PartValues } from "../archive/account.ts";
import { MANIFEST_PATH } from "../archive/manifest.ts";

/** The folder's copy of a damaged view, setting or key may be the only good one, so it stays in the manifest. */

/** The damaged records of the kinds that a manifest holds. */
export function damagedInManifest(sql: Sql): Key[] {
  const tables = PARTS.flatMap(({ entity }) => tablesOf(entity));
  return tables.flatMap((table) => recordsWhere(sql, table, isDamagedRow(table)));
}

export async function manifestValues(sql: Sql, userId: number, folder: Folder, damaged: Key[]): Promise<PartValues> {
  if (damaged.length === 0) return exportParts(sql, userId, PARTS);
  const file = await folder.read(MANIFEST_PATH);
  const old: PartValues = Object(file && parsedJson(await file.text()));
  const values: PartValues = {};
  for (const part of PARTS) {
    // The manifest names a record by the last part of its id.
    const ids = damaged.filter(({ kind }) => kind === part.entity).map(({ id }) => id.slice(id.lastIndexOf("/") + 1));
    const value = ids.length > 0 ? withGoodCopies(sql, userId, part, ids, old[part.field]) : part.export(sql, userId);
    if (value !== undefined) values[part.field] = value;
  }
  return values;
}

/** A part is a list of records that have an `id`, or an object with a field for each. */
function withGoodCopies(sql: Sql, userId: number, part: Part, damagedIds: string[], old: unknown): unknown {
  let present: unknown;
  try {
    present = part.export(sql, userId);
  } catch {
    // Damage may have broken a key's JSON.
    return old;
  }
  if (Array.isArray(present) && Array.isArray(old)) {
    const goodCopies = old.filter(({ id }) => damagedIds.includes(id));
    return present.map((record) => goodCopies.find(({ id }) => id === record.id) ?? record);
  }
  const goodFields = Object.entries(old ?? {}).filter(([id]) => damagedIds.includes(id));
  return goodFields.length > 0 ? { ...Object(present), ...Object.fromEntries(goodFields) } : present;
}
