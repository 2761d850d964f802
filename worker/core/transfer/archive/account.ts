import { z } from "zod";
import { formatTime } from "../../../contract/wire.ts";
import { ENTITIES } from "../../features/index.ts";
import { utf8 } from "../../kernel/bytes/utf8.ts";
import type { Archived } from "../../kernel/entities/archived.ts";
import type { Sql } from "../../kernel/sql/sql.ts";

/** The file manifest.json, with what belongs to the person rather than to a note. Each entity declares its own field of it. */

export interface Part extends Archived {
  entity: string;
}

/** Values by their parts' fields. */
export type PartValues = Record<string, unknown>;

export const PARTS: Part[] = ENTITIES.flatMap(([entity, { archive }]) => (archive ? { ...archive, entity } : []));
export const KEY_PARTS = PARTS.filter((part) => part.opensProtectedNotes);
/** Only a whole archive has these. */
export const ACCOUNT_PARTS = PARTS.filter((part) => !part.opensProtectedNotes);

/** The format of the notes' own records. */
const NOTES_VERSION = 2;

const versionFor = (parts: Part[]) => Math.max(NOTES_VERSION, ...parts.map((part) => part.version));

/** The newest format that this release reads. */
export const ARCHIVE_VERSION = versionFor(PARTS);

export const ManifestHead = z.object({ format: z.literal("satchel"), version: z.int().min(1) });
export const ManifestKeys = schemaOf(KEY_PARTS);
export const ManifestAccount = schemaOf(ACCOUNT_PARTS);

function schemaOf(parts: Part[]): z.ZodType<PartValues> {
  const shape = Object.fromEntries(parts.map(({ field, schema }) => [field, schema]));
  return z.object(shape).partial();
}

export function exportParts(sql: Sql, userId: number, parts: Part[]): PartValues {
  const values: PartValues = {};
  for (const part of parts) {
    const value = part.export(sql, userId);
    if (value !== undefined) values[part.field] = value;
  }
  return values;
}

/** It names the oldest format that holds these values, so that as many releases as possible can import it. */
export function manifestFile(now: number, values: PartValues): Uint8Array {
  const present = [...KEY_PARTS, ...ACCOUNT_PARTS].filter(({ field }) => field in values);
  const manifest: PartValues = { format: "satchel", version: versionFor(present), createTime: formatTime(now) };
  for (const { field } of present) manifest[field] = values[field];
  return utf8(`${JSON.stringify(manifest, null, 2)}\n`);
}
