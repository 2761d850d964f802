import { shortDigest } from "../../kernel/bytes/digest.ts";
import { readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { NoteState } from "../../model/write/sync-state.ts";

/*
 * Two devices may merge the same waiting edits. Their next changes then begin from the result, which the server never had.
 * So a device keeps that envelope until it has sent the note.
 */

type Unmerged = Pick<NoteState, "envelope" | "unmerged">;

const keyOf = ({ envelope, unmerged }: Unmerged) =>
  `mergedEdits ${shortDigest(envelope, ...unmerged.map(({ uid }) => uid))}` as const;

export function rememberMerge(sql: Sql, noteUid: string, source: Unmerged, envelope: string): void {
  writeMeta(sql, keyOf(source), JSON.stringify({ noteUid, envelope }));
}

/** The envelope that came of merging these edits on this device. */
export function recallMerge(sql: Sql, source: Unmerged): string | undefined {
  const json = readMeta(sql, keyOf(source));
  return json && JSON.parse(json).envelope;
}

const SENT_MERGES = `meta WHERE key GLOB 'mergedEdits *'
  AND NOT EXISTS (SELECT 1 FROM pending WHERE kind = 'note' AND uid = meta.value ->> 'noteUid')`;

export const hasSentMerges = (sql: Sql) => !!sql.get(`SELECT 1 FROM ${SENT_MERGES}`);

export const forgetSentMerges = (sql: Sql) => sql.run(`DELETE FROM ${SENT_MERGES}`);
