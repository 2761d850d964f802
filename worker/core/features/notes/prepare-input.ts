import type { NoteInput } from "../../../contract/notes.ts";
import type { Call } from "../../kernel/http/route.ts";
import { findReadable } from "../../model/notes/readable-notes.ts";
import { readBody } from "../../model/notes/rows.ts";
import { checkFrontMatter } from "./input.ts";

/** Does the slow work on a request's note, before its transaction. `uid` is given if the note exists. */
export async function prepareInput(
  { sql, actor, body, parseAhead }: Call<"", unknown, NoteInput>,
  uid?: string,
): Promise<void> {
  await checkFrontMatter(body);
  if (body.content === undefined && !body.type) return;
  const note = uid === undefined ? undefined : findReadable(sql, actor, uid);
  const old = note && readBody(sql, note.id);
  const type = body.type ?? old?.type ?? "MARKDOWN";
  const content = body.content ?? old?.content ?? "";
  if (type === old?.type && content === old.content) return;
  // A folder that is given a text becomes a Markdown note.
  await parseAhead({ type: type === "FOLDER" ? "MARKDOWN" : type, content });
}
