import { ApiError } from "../../contract/errors.ts";
import { loaded } from "../../contract/loaded.ts";
import type { NoteInput } from "../../contract/notes.ts";
import type { Actor } from "../access/actor.ts";
import { readInstanceSetting } from "../instance/settings.ts";
import { setReferences } from "../links/relations.ts";
import type { Sql } from "../store/sql.ts";
import type { Transaction } from "../store/store.ts";
import { requireClear } from "../vault/clear.ts";
import { type NoteRow, noteById } from "./rows.ts";
import { type CommentFields, createNote, lengthProblem } from "./write.ts";

/** What holds for a note or a comment that a request brings. */

export function addNote(
  transaction: Transaction,
  author: Actor,
  uid: string,
  input: NoteInput & CommentFields,
): NoteRow {
  const { sql } = transaction;
  checkLength(sql, input.content ?? "");
  if (input.protected) requireClear(sql, author.id);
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
  const parsed = (await loaded(import("../archive/front-matter.ts"))).parseProperties(frontMatter);
  if ("problem" in parsed) throw new ApiError("invalid", `frontMatter: ${parsed.problem}`);
}
