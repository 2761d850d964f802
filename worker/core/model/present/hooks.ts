import type { Note } from "../../../contract/notes.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { hook } from "../../kernel/store/hooks.ts";

export interface NotePart {
  /** An SQL condition on the note `n`. It runs in the note's own query, so a note without this part costs no other. */
  existsIf: string;
  /** The fields to set in the reply. It is called only for a note that meets the condition. */
  present(sql: Sql, noteId: number): Partial<Note>;
}

/** What a feature adds to a note's reply. */
export const notePart = hook<NotePart>("notePart");
