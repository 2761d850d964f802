import { withKey } from "../../../contract/attribute-keys.ts";
import { ApiError } from "../../../contract/errors.ts";
import { idOf, ROOT } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import type { NoteType } from "../../../contract/note-types.ts";
import type { PlacementInput } from "../../../contract/tree.ts";
import type { Actor } from "../../kernel/actor.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { requireUnlocked } from "../../model/content/access.ts";
import { findNote, type NoteRow, readBody, requireNote } from "../../model/notes/rows.ts";
import { attributesOf } from "../../model/present/attributes.ts";
import { isPosition, positionAfter, positionBefore } from "../../model/tree/positions.ts";
import { addPlacement, placeProblem } from "../../model/write/placements.ts";
import { applyTemplate, relateToTemplate } from "./template.ts";

/** `null` for the top of the tree. */
export function requireParent(sql: Sql, actor: Pick<Actor, "id">, name: string): NoteRow | null {
  const parent = idOf(name) === ROOT ? null : requireNote(sql, actor, idOf(name));
  if (parent?.commentOn)
    throw new ApiError("invalid", message("tree.under-comment", "Nothing can be filed under a comment."));
  return parent;
}

/** The parent's row id. A note that joins a protected one becomes protected, which takes the key. */
export function parentFor(sql: Sql, note: NoteRow, name: string): number | null {
  const parent = requireParent(sql, { id: note.authorId }, name);
  if (parent?.isProtected && !note.isProtected) requireUnlocked(sql, note.authorId);
  return parent?.id ?? null;
}

/** Gives the placement's wire id. */
export function fileNote(transaction: Transaction, note: NoteRow, input: PlacementInput): string {
  const { sql } = transaction;
  if (!input.parent) {
    throw new ApiError(
      "invalid",
      message("tree.needs-parent", 'parent: is required, as "{form}" or "root"', { form: "memos/{id}" }),
    );
  }
  if (note.commentOn) throw new ApiError("invalid", message("tree.comment", "A comment cannot be filed in the tree."));
  const parentId = parentFor(sql, note, input.parent);
  const problem = placeProblem(sql, note.id, parentId);
  if (problem) throw problem;
  return addPlacement(transaction, note, {
    parentId,
    prefix: input.prefix,
    position: askedPosition(sql, parentId, input),
  });
}

/**
 * Files a new note, and applies the template that was asked for, or else its parent's `childTemplate`. If another `type` was
 * asked for than that one has, it gives only its attributes.
 */
export function startNote(
  transaction: Transaction,
  note: NoteRow,
  { fileUnder, template, type }: { fileUnder?: string; template?: string; type?: NoteType },
): void {
  const { sql } = transaction;
  const author = { id: note.authorId };
  const parent = fileUnder && requireParent(sql, author, fileUnder);
  if (fileUnder) fileNote(transaction, note, { parent: fileUnder });
  const source = template
    ? requireNote(sql, author, idOf(template))
    : parent && relatedNote(sql, parent, "childTemplate");
  if (!source) return;
  const keepsType = !template && type && type !== readBody(sql, source.id).type;
  if (keepsType) relateToTemplate(transaction, note, source, transaction.newId());
  else applyTemplate(transaction, note, source);
}

export function relatedNote(sql: Sql, note: NoteRow, key: string): NoteRow | undefined {
  const target = withKey(attributesOf(sql, note), key).find(({ target }) => target)?.target;
  return target && findNote(sql, { id: note.authorId }, idOf(target.name));
}

export function askedPosition(sql: Sql, parentId: number | null, { before, after, position }: PlacementInput) {
  if (position && !isPosition(position))
    throw new ApiError("invalid", message("tree.bad-position", "position: it is not one that a placement had."));
  const name = before || after;
  if (!name) return position || undefined;
  const sibling = sql.get<{ position: string }>(
    "SELECT position FROM notes n CROSS JOIN placements ON note_id = n.id WHERE n.uid = ? AND +parent_id IS ?",
    [idOf(name), parentId],
  );
  if (!sibling) {
    throw new ApiError(
      "invalid",
      message("tree.not-under-parent", '"{name}" is not filed under that parent.', { name: name.slice(0, 100) }),
    );
  }
  return (before ? positionBefore : positionAfter)(sql, parentId, sibling.position);
}
