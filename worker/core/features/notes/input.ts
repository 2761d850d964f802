import { ApiError } from "../../../contract/errors.ts";
import { loaded } from "../../../contract/loaded.ts";
import type { NoteInput } from "../../../contract/notes.ts";
import type { Actor } from "../../kernel/actor.ts";
import { aboutField } from "../../kernel/http/input.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { requireUnlocked } from "../../model/content/access.ts";
import { type NoteRow, noteById } from "../../model/notes/rows.ts";
import { lengthProblem } from "../../model/notes/sizes.ts";
import { readInstanceSetting } from "../../model/users/instance-settings.ts";
import { type CommentFields, createNote } from "../../model/write/notes.ts";
import { setReferences } from "../../model/write/references.ts";

/** What holds for a note or a comment that a request brings. */

export function addNote(
  transaction: Transaction,
  author: Actor,
  uid: string,
  input: NoteInput & CommentFields,
): NoteRow {
  const { sql } = transaction;
  checkLength(sql, input.content ?? "");
  if (input.protected) requireUnlocked(sql, author.id);
  const note = noteById(sql, createNote(transaction, author, uid, input));
  if (input.relations?.length) setReferences(transaction, note, input.relations);
  return note;
}

export function checkLength(sql: Sql, content: string): void {
  const problem = lengthProblem(content, readInstanceSetting(sql, "MEMO_RELATED").contentLengthLimit);
  if (problem) throw new ApiError("invalid", problem);
}

export async function checkFrontMatter({ frontMatter }: NoteInput): Promise<void> {
  if (!frontMatter) return;
  const parsed = (await loaded(import("../../model/notes/front-matter.ts"))).parseProperties(frontMatter);
  if ("problem" in parsed) throw new ApiError("invalid", aboutField("frontMatter", parsed.problem));
}
