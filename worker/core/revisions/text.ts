import { noteName } from "../../contract/ids.ts";
import { type NoteBody, type NoteKey, noteById } from "../notes/rows.ts";
import type { Sql } from "../store/sql.ts";
import { clearOf, requireClear } from "../vault/clear.ts";
import { contentsIn, jsonOf, NO_CONTENTS } from "../vault/contents.ts";

/** A revision's text, which lies in an envelope if its note is protected. */

export type Text = Pick<NoteBody, "title" | "content">;

export interface StoredText extends Text {
  envelope: string;
}

/** Nothing if it cannot be decrypted. `name` is the note's. */
export function textOfRevision(sql: Sql, name: string, { title, content, envelope }: StoredText): Text | undefined {
  if (!envelope) return { title, content };
  const json = clearOf(sql)?.open(name, envelope).json;
  const contents = json === undefined ? undefined : contentsIn(json);
  return contents && { title: contents.title, content: contents.content };
}

export function sealedText(sql: Sql, note: NoteKey, { title, content }: Text): StoredText {
  const clear = requireClear(sql, noteById(sql, note.id).authorId);
  return {
    title: "",
    content: "",
    envelope: clear.seal(noteName(note.uid), jsonOf({ ...NO_CONTENTS, title, content })),
  };
}
