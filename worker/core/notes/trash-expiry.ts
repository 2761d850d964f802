import { TRASH_SECONDS } from "../../contract/limits.ts";
import { mayBeTemplateOfProtected } from "../attributes/hidden-use.ts";
import { isTemplateInUse } from "../attributes/templates.ts";
import { fragment, raw } from "../store/sql.ts";
import type { Transaction } from "../store/store.ts";
import { eraseSomeNotes } from "../tree/trash.ts";

/** A template that live notes use waits in the trash, with what it took there. Chores cannot read protected notes. */
const isNeeded = (note: string) => `(${isTemplateInUse(note)} OR ${mayBeTemplateOfProtected(note)} OR EXISTS (
  SELECT 1 FROM notes taker WHERE taker.uid = ${note}.deleted_with AND ${isTemplateInUse("taker")}))`;

/** Erases some of the notes whose time in the trash is up, and says whether more may be left. */
export function eraseExpired(transaction: Transaction): boolean {
  const limit = transaction.now - TRASH_SECONDS;
  return eraseSomeNotes(
    transaction,
    (note) => fragment`${raw(note)}.delete_time < ${limit} AND NOT ${raw(isNeeded(note))}`,
  );
}
