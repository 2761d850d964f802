import type { Sql } from "../../kernel/sql/sql.ts";
import { storedOf } from "../../model/content/access.ts";
import type { StoredContents } from "../../model/content/records.ts";

/*
 * The lists of `crossings.ts` stay until the next unlocking. A guessed title or link can be checked against the digests in an
 * outline, so a note's outlines must not outlast its plain text.
 */

const IS_EDIT = "key >= 'ownEdit ' || ?1 || ' ' AND key < 'ownEdit ' || ?1 || '!'";
const IS_RIVAL = "key >= 'rival ' AND key < 'rival!' AND key GLOB 'rival * ' || ?1";
const HAD_DIGESTS = `(value ->> '$.before.ranks' != '{}' OR value ->> '$.before.references' != '{}'
  OR value ->> '$.shown' IS NOT NULL)`;

export function forgetOutlinesOfErased(sql: Sql, uid: string): void {
  for (const isOfNote of [IS_EDIT, IS_RIVAL]) storedOf(sql).run(`DELETE FROM meta WHERE ${isOfNote}`, [uid]);
}

/** For a note that has arrived protected. If this device wrote all its links, its encrypted version still says which they are. */
export function forgetOutlinesOfProtected(sql: Sql, uid: string, encrypted: StoredContents): void {
  for (const isOfNote of [IS_EDIT, IS_RIVAL]) sql.run(`DELETE FROM meta WHERE ${isOfNote} AND ${HAD_DIGESTS}`, [uid]);
  sql.run(
    `UPDATE meta SET value = json_set(value, '$.after', json(?2)) WHERE ${IS_EDIT} AND json_type(value, '$.after') = 'object'`,
    [uid, JSON.stringify(encrypted)],
  );
}
