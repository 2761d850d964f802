import { randomId } from "../../../contract/ids.ts";
import { deleteMeta, readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { hook } from "../../kernel/store/hooks.ts";
import type { Transaction } from "../../kernel/store/store.ts";

/*
 * A version that is erased by hand may hold a secret, so its words are also scrubbed from the search index and from unused space.
 * The note tells other replicas of that, because the revision's tombstone looks like one of thinning, and a revision that is
 * erased before it has synced has none.
 */

/** A feature that keeps earlier texts of a note has to get rid of their words. */
export const versionErased = hook<(transaction: Transaction, noteId: number) => void>("versionErased");

/** Gets rid of the note's earlier texts that were kept for Undo, and asks for a scrub. It commits with the erasure. */
export function requestScrub(transaction: Transaction, noteId: number): void {
  const { sql } = transaction;
  for (const handle of transaction.handlersOf(versionErased)) handle(transaction, noteId);
  sql.run(
    "DELETE FROM import_changes WHERE entity = 'note' AND before IS NOT NULL AND uid = (SELECT uid FROM notes WHERE id = ?)",
    [noteId],
  );
  scheduleScrub(sql);
}

/** Unlike a wipe, a scrub leaves the snapshots. */
export const scheduleScrub = (sql: Sql) => writeMeta(sql, "scrub", randomId());

export const erasedRevisionOf = (sql: Sql, noteId: number) =>
  sql.get<{ uid: string | null }>("SELECT erased_revision AS uid FROM notes WHERE id = ?", [noteId])?.uid;

export function storeErasedRevision(sql: Sql, noteId: number, uid: string | undefined): void {
  sql.run("UPDATE notes SET erased_revision = ? WHERE id = ?", [uid ?? null, noteId]);
}

/** Until a note's change is sent, a linked device keeps the text that the server has, for merging. */
const holdsOldText = (sql: Sql) =>
  !!sql.get(
    `SELECT 1 FROM pending p CROSS JOIN notes n ON n.uid = p.uid WHERE p.kind = 'note' AND p.base IS NOT NULL
       AND n.erased_revision IS NOT NULL AND n.erased_revision IS NOT p.base ->> '$.state.erasedRevision'`,
  );

/** The id of the request that a scrub would serve now, if there is one. */
export function dueScrub(sql: Sql): string | undefined {
  const request = readMeta(sql, "scrub");
  if (request) return request;
  return readMeta(sql, "scrubAfterSync") && !holdsOldText(sql) ? "after sync" : undefined;
}

/** Call it before scrubbing. It gives what to call afterwards, in a write. */
export function beginScrub(sql: Sql): () => void {
  const request = dueScrub(sql);
  const isNeededAgain = holdsOldText(sql);
  return function finishScrub() {
    if (dueScrub(sql) !== request) return;
    deleteMeta(sql, "scrub", "scrubAfterSync");
    if (isNeededAgain) writeMeta(sql, "scrubAfterSync", "due");
  };
}
