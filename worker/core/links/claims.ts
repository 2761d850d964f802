import { foldKey, KEEPS_NAME } from "../../contract/attribute-keys.ts";
import { linkKey } from "../../contract/markdown/wiki-links.ts";
import { ownAttributes } from "../attributes/rows.ts";
import { changeAttributes } from "../attributes/write.ts";
import type { NoteKey } from "../notes/rows.ts";
import type { Sql } from "../store/sql.ts";
import type { Transaction } from "../store/store.ts";
import { RANK } from "./derive.ts";

/**
 * Where several notes go by one name, a label says which of them the links mean. Being a label, it is synced, exported and encrypted
 * with its note, whereas the order in which notes were added differs between devices.
 */

export interface Holder extends NoteKey {
  rank: number;
  isTrashed: number;
}

/** The first few of an author's notes that go by a name, those in the trash included, in the order in which they get it. */
export const holdersOf = (sql: Sql, authorId: number, link: string) =>
  sql.all<Holder>(
    `SELECT id, uid, m.rank, n.state = 'DELETED' AS isTrashed FROM note_names m CROSS JOIN notes n ON n.id = m.note_id
     WHERE link = ? AND n.author_id = ? ORDER BY m.rank, m.note_id LIMIT 100`,
    [link, authorId],
  );

/** Makes a name lead to `owner`, if another note has it too. */
export function claimName(transaction: Transaction, authorId: number, link: string, owner: NoteKey): void {
  const holders = holdersOf(transaction.sql, authorId, link);
  if (holders.length < 2) return;
  const claimants = holders.filter(({ rank }) => rank === RANK.claimed);
  // The owner only borrows the name, from a note that gets it back when it is restored.
  const isBorrowed = claimants[0]?.isTrashed && holders.find(({ isTrashed }) => !isTrashed)?.id === owner.id;
  if (isBorrowed) return;
  for (const rival of claimants) if (rival.id !== owner.id) dropClaim(transaction, rival, link);
  if (claimants.some(({ id }) => id === owner.id)) return;
  changeAttributes(transaction, owner, {
    put: [{ uid: transaction.newId(), type: "LABEL", key: KEEPS_NAME, value: link, inheritable: false }],
  });
}

/** For a note that has given a name up. A claim that nobody contests any more goes too. */
export function releaseName(transaction: Transaction, authorId: number, link: string, former: NoteKey): void {
  dropClaim(transaction, former, link);
  const [first, second] = holdersOf(transaction.sql, authorId, link);
  if (first?.rank === RANK.claimed && !second) dropClaim(transaction, first, link);
}

function dropClaim(transaction: Transaction, note: NoteKey, link: string): void {
  const claims = ownAttributes(transaction.sql, note.id).filter(
    ({ foldedKey, value }) => foldedKey === foldKey(KEEPS_NAME) && linkKey(value) === link,
  );
  changeAttributes(transaction, note, { drop: claims });
}
