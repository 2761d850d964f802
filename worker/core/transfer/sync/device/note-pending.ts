import type { Transaction } from "../../../kernel/store/store.ts";
import { findPending, forget, jsonOf, setBase } from "../../../model/replica/pending.ts";
import { kindOf } from "../kinds.ts";
import type { Edit } from "../tracker.ts";

/** The state that an edit replaces is kept only where a merge may need it: the first after the server's, and the one on its way there. */
export function notePending({ sql }: Transaction, { key, history, before, after, cause, isUnread }: Edit): void {
  const replaced = history && { ...history, state: before ?? null };
  const pending = history && findPending(sql, key);
  if (!pending) {
    const needsNoBase = !after && kindOf(key.kind).isImmutable;
    setBase(sql, key, needsNoBase ? history && { ...history, state: null } : replaced, cause);
    return;
  }
  if (!after && !pending.base && !pending.wasSent) {
    forget(sql, key);
    return;
  }
  // Its state was not read, so it cannot be sent again. It never changes, so a pull cannot merge it with itself.
  if (isUnread) sql.run("UPDATE pending SET is_sent = 0 WHERE kind = ? AND uid = ?", [key.kind, key.id]);
  const sent = pending.isSent && replaced && !isUnread ? (pending.sent ?? jsonOf(replaced)) : null;
  // A change that was waiting already is the person's own, and is not undone with an erasure.
  const sharedFate = (!after || pending.cause) && cause ? cause : null;
  sql.run(
    "UPDATE pending SET sent = ?, cause = ?, hold = iif(hold = 'FILE' AND ?, hold, NULL) WHERE kind = ? AND uid = ?",
    [sent, sharedFate, Number(!!after), key.kind, key.id],
  );
}
