import type { Change } from "../../../../contract/diff.ts";
import { changesBetween } from "../../../kernel/bytes/text-changes.ts";
import type { Key, State } from "../../../kernel/entities/record.ts";
import type { Sql } from "../../../kernel/sql/sql.ts";
import { findVersion } from "../../../model/replica/versions.ts";
import { isLong, longTextsOf } from "../deltas.ts";

/**
 * The server does not keep the texts that its devices have. It keeps where each edit changed a long text, and takes the words
 * that a device lacks from the text as it is now. So nothing that was deleted or encrypted lives on here.
 */

/** Of all records together. */
const KEPT_EDITS = 50_000;
/** With more edits or more places than this, the whole text is sent. */
const MAX_STEPS = 2000;

/** Put so many characters in place of those from `start` to `end`. */
type Splice = [start: number, end: number, length: number];

/** A stretch of a text. It stood at `origin` in the old text, or else is new. */
interface Piece {
  origin?: number;
  length: number;
}

/** Called once the change has its place in the log. */
export function noteTextEdits(sql: Sql, key: Key, before: State | undefined, after: State | null | undefined): void {
  for (const [field, text] of longTextsOf(after)) {
    const old = before?.[field];
    if (old === text || !sql.get("SELECT 1 FROM devices")) continue;
    const { seq = 0, source = null } = findVersion(sql, key) ?? {};
    sql.run("INSERT INTO text_edits (kind, uid, field, seq, source, splices) VALUES (?, ?, ?, ?, ?, ?)", [
      key.kind,
      key.id,
      field,
      seq,
      source,
      isLong(old) ? splicesBetween(old, text) : null,
    ]);
    sql.run("DELETE FROM text_edits WHERE id <= last_insert_rowid() - ?", [KEPT_EDITS]);
  }
}

function splicesBetween(before: string, after: string): string | null {
  const splices = changesBetween(before, after).map(({ start, end, text }): Splice => [start, end, text.length]);
  return splices.length > MAX_STEPS ? null : JSON.stringify(splices);
}

/** What makes `text` of the one that a device has, if it got the record at `since` in the log, or has sent it later as `source`. */
export function changesSince(
  sql: Sql,
  { kind, id }: Key,
  { field, text }: { field: string; text: string },
  { since, source }: { since: number; source: string },
): Change[] | undefined {
  const edits = sql.all<{ source: string | null; splices: string | null }>(
    "SELECT source, splices FROM text_edits WHERE kind = ? AND uid = ? AND field = ? AND seq > ? ORDER BY seq DESC, id DESC LIMIT ?",
    [kind, id, field, since, MAX_STEPS + 1],
  );
  const ownIndex = edits.findIndex((edit) => edit.source === source);
  const unseen = ownIndex < 0 ? edits : edits.slice(0, ownIndex);
  if (unseen.length > MAX_STEPS) return undefined;
  let pieces: Piece[] = [{ origin: 0, length: Number.POSITIVE_INFINITY }];
  for (const { splices } of unseen.reverse()) {
    if (splices === null || pieces.length > MAX_STEPS) return undefined;
    pieces = spliced(pieces, JSON.parse(splices));
  }
  return changesOf(pieces, text);
}

function spliced(pieces: Piece[], splices: Splice[]): Piece[] {
  const unread = pieces.toReversed();
  const result: Piece[] = [];
  let position = 0;

  function add(piece: Piece): void {
    const last = result.at(-1);
    if (last && last.origin === undefined && piece.origin === undefined) last.length += piece.length;
    else if (piece.length > 0) result.push(piece);
  }

  function readUpTo(end: number, use?: (piece: Piece) => void): void {
    while (position < end) {
      const piece = unread.pop();
      if (!piece) return;
      const length = Math.min(piece.length, end - position);
      use?.({ origin: piece.origin, length });
      position += length;
      const origin = piece.origin === undefined ? undefined : piece.origin + length;
      if (length < piece.length) unread.push({ origin, length: piece.length - length });
    }
  }

  for (const [start, end, length] of splices) {
    readUpTo(start, add);
    readUpTo(end);
    add({ length });
  }
  readUpTo(Number.POSITIVE_INFINITY, add);
  return result;
}

/** The last piece is the rest of the old text, however long that is. */
function changesOf(pieces: Piece[], text: string): Change[] {
  const changes: Change[] = [];
  let copied = 0;
  let position = 0;
  let added = "";
  for (const { origin, length } of pieces) {
    if (origin === undefined) added += text.slice(position, position + length);
    else {
      if (origin > copied || added) changes.push({ start: copied, end: origin, text: added });
      copied = origin + length;
      added = "";
    }
    position += length;
  }
  return changes;
}
