import { readMeta, writeMeta } from "../store/meta.ts";
import type { Transaction } from "../store/store.ts";
import { withTagCounts } from "../tags/counts.ts";
import { DERIVED_VERSION, deriveNote } from "./derive.ts";
import { readBody } from "./rows.ts";

const SLICE_NOTES = 25;
const SLICE_CHARACTERS = 50_000;

/** For a new database. Otherwise all that is imported or synced before the first background work would be derived twice. */
export const markDerived = ({ sql }: Transaction) => writeMeta(sql, "derivedVersion", String(DERIVED_VERSION));

/**
 * One slice of rebuilding derived data after its version changed, newest notes first. The position
 * commits with the slice, so a closed tab loses nothing; old entries serve until they are replaced.
 */
export function rederiveSome(transaction: Transaction): boolean {
  const { sql } = transaction;
  if (readMeta(sql, "derivedVersion") !== String(DERIVED_VERSION)) {
    markDerived(transaction);
    writeMeta(sql, "rederiveBelow", String(Number.MAX_SAFE_INTEGER));
  }
  let below = Number(readMeta(sql, "rederiveBelow") ?? 0);
  if (below === 0) return false;

  const notes = sql.all<{ id: number; authorId: number }>(
    "SELECT id, author_id AS authorId FROM notes WHERE id < ? ORDER BY id DESC LIMIT ?",
    [below, SLICE_NOTES],
  );
  let characters = 0;
  for (const note of notes) {
    const body = readBody(sql, note.id);
    withTagCounts(sql, note, () => deriveNote(transaction, note.id, body));
    below = note.id;
    characters += body.content.length;
    if (characters > SLICE_CHARACTERS) break;
  }
  writeMeta(sql, "rederiveBelow", String(notes.length > 0 ? below : 0));
  return notes.length > 0;
}
