import { TRASH_SECONDS } from "../../../contract/limits.ts";
import { fragment, raw } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { isTemplateInUse } from "../../model/attributes/templates.ts";
import { canReadAllContent } from "../../model/content/access.ts";
import { activeLink, readLink } from "../../model/replica/link.ts";
import { eraseSomeNotes } from "../../model/trash/subtrees.ts";
import { mayBeTemplateOfProtected } from "./hidden-use.ts";

type Test = (note: string) => string;

/** A template waits in the trash with what it took there. */
const itOrItsTaker = (test: Test, note: string) =>
  `(${test(note)} OR EXISTS (SELECT 1 FROM notes taker WHERE taker.uid = ${note}.deleted_with AND ${test("taker")}))`;

const isNeeded: Test = (note) => itOrItsTaker(isTemplateInUse, note);
const needsKey: Test = (note) => itOrItsTaker(mayBeTemplateOfProtected, note);

/** Erases some of the notes whose time in the trash is up, and says whether more may be left. It has no key to protected notes. */
export function eraseExpired(transaction: Transaction): boolean {
  const limit = transaction.now - TRASH_SECONDS;
  return eraseSomeNotes(
    transaction,
    (note) =>
      fragment`${raw(note)}.delete_time < ${limit} AND NOT ${raw(isNeeded(note))} AND NOT ${raw(needsKey(note))}`,
  );
}

/** The same on an unlocked device, for the notes that had to wait for the key. No server has one, so a linked device does this too. */
export function eraseExpiredWithKey(transaction: Transaction): boolean {
  const { sql, origin } = transaction;
  if (!canReadAllContent(sql)) return false;
  const limit = agreedTime(transaction) - TRASH_SECONDS;
  return eraseSomeNotes(
    transaction,
    (note) => fragment`${raw(note)}.delete_time < ${limit} AND +${raw(note)}.author_id = ${origin.actorId ?? 0}
      AND ${raw(needsKey(note))} AND NOT ${raw(isNeeded(note))}
      AND NOT (${Number(!!activeLink(sql))} AND EXISTS (SELECT 1 FROM pending WHERE kind = 'note' AND uid = ${raw(note)}.uid))`,
  );
}

/** Never ahead of the server's clock, nor of the last round, after which another device may have begun to use a note again. */
function agreedTime({ sql, now }: Transaction): number {
  const link = activeLink(sql);
  const known = link ? Math.min(now, (link.successTime ?? 0) / 1000) : now;
  return Math.floor(known + Math.min(0, (readLink(sql)?.clockOffset ?? 0) / 1000));
}
