import { ApiError } from "../../../contract/errors.ts";
import { comparableOf } from "../../../contract/label-values.ts";
import { message } from "../../../contract/message.ts";
import type { NoteSet } from "../../../contract/search/condition.ts";
import type { JobKind, JobRow } from "../../kernel/jobs/jobs.ts";
import { type Fragment, fragment, raw } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { decryptValue } from "../../model/content/records.ts";
import { eachJobNote } from "../../model/notes/job-notes.ts";
import { findNote } from "../../model/notes/rows.ts";
import { deferRename } from "../../model/write/content/deferred-renames.ts";
import { type ChangedView, restoreViews } from "../views/follow.ts";
import { followBack } from "./follow-back.ts";
import { type NoteChange, putAttributes, renamedValues, undoNoteChange } from "./note-change.ts";
import { changesKey, type FieldRename, reversed } from "./rename.ts";
import { type Definition, idsOf, notesWithKey, scopeOf } from "./scope.ts";

export interface Plan {
  definition: Definition;
  rename: FieldRename;
  /** None of the field's notes had a new name, so a value that has one at the time of an undo was entered in this field. */
  wasNameFree: boolean;
  /** Nor did a view, a search or a collection have one. */
  wasNameUnused: boolean;
}

/** A job has no key to protected notes. The request changes them, and the job keeps an encrypted record of that. */
export interface EncryptedPart {
  plan: Plan;
  changes: { noteUid: string; change: NoteChange }[];
}

export interface FieldParams {
  /** Left out if the field is defined in a protected note, since it names the field. */
  plan?: Plan;
  views: ChangedView[];
  /** The id under which protected saved searches follow, if they were locked. */
  deferredId?: string;
  /** An `EncryptedPart`. Stored jobs have it under this key. */
  sealed?: string;
}

export const ENCRYPTED_PART_NAME = "fieldChanges";

/** Moves the values of a field to its new key, or gives them their choice's new name. */
export const fieldJob: JobKind = {
  name: "field",
  async *run(context) {
    const { plan }: FieldParams = JSON.parse(context.job.params);
    if (!plan) return;
    yield* eachJobNote(context, ({ noteId }) => (transaction) => {
      const attributes = putAttributes(transaction, noteId, renamedValues(transaction, noteId, plan.rename));
      return { changedAttributes: JSON.stringify({ attributes } satisfies NoteChange) };
    });
  },
  async *undo(context) {
    const { plan, views, sealed, deferredId }: FieldParams = JSON.parse(context.job.params);
    if (sealed) {
      throw new ApiError(
        "precondition",
        message("field.undo-elsewhere", "This changed protected notes. Undo it with {route}.", {
          route: "fieldChanges/{id}:undo",
        }),
      );
    }
    if (!plan) return;
    yield* eachJobNote(context, ({ noteId, changedAttributes }) => (transaction) => {
      if (changedAttributes) undoNoteChange(transaction, noteId, JSON.parse(changedAttributes));
      return {};
    });
    yield {
      write(transaction) {
        restoreViews(transaction, plan.definition.authorId, views);
        if (deferredId)
          deferRename(transaction, plan.definition.authorId, {
            id: deferredId,
            of: { kind: "field", ...plan.rename },
            isUndo: true,
          });
        moveLaterValuesBack(transaction, plan, raw("n.is_protected = 0"));
        if (plan.wasNameUnused) followBack(transaction, plan, "plain");
      },
    };
  },
};

/** The part of an undo that needs the key. */
export function undoEncryptedPart(transaction: Transaction, job: JobRow): void {
  const { sql } = transaction;
  const { sealed, ...params }: FieldParams = JSON.parse(job.params);
  if (!sealed) return;
  const { plan, changes } = decryptValue<EncryptedPart>(sql, ENCRYPTED_PART_NAME, sealed);
  for (const { noteUid, change } of changes) {
    const note = findNote(sql, { id: job.author_id }, noteUid);
    if (note) undoNoteChange(transaction, note.id, change);
  }
  moveLaterValuesBack(transaction, plan, raw(params.plan ? "n.is_protected = 1" : "1"));
  if (plan.wasNameUnused) followBack(transaction, plan, "protected");
  sql.run("UPDATE jobs SET params = ? WHERE id = ?", [JSON.stringify(params), job.id]);
}

/** Selects as `id` the notes of the scope that have a value under the new key, or one of the new choices. */
export function notesWithNewName(
  authorId: number,
  scope: NoteSet,
  rename: FieldRename,
  test: Fragment = raw("1"),
): Fragment {
  const choices = JSON.stringify(rename.choices.map(({ to }) => comparableOf(to)));
  const isNew = changesKey(rename) ? raw("1") : fragment`+a.comparable IN (SELECT value FROM json_each(${choices}))`;
  return notesWithKey(authorId, rename.to, fragment`${isNew} AND ${test} AND ${scope.test}`);
}

function moveLaterValuesBack(
  transaction: Transaction,
  { definition, rename, wasNameFree }: Plan,
  test: Fragment,
): void {
  const { sql } = transaction;
  if (!wasNameFree) return;
  for (const noteId of idsOf(sql, notesWithNewName(definition.authorId, scopeOf(sql, definition), rename, test))) {
    putAttributes(transaction, noteId, renamedValues(transaction, noteId, reversed(rename)));
  }
}
