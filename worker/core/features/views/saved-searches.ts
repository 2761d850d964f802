import type { Sql } from "../../kernel/sql/sql.ts";

export interface SavedSearch {
  noteId: number;
  isProtected: number;
  search: string;
}

/** The notes that are a search, in the archive and the trash too. A protected one is empty while it is locked. */
export const listSavedSearches = (sql: Sql, authorId: number) =>
  sql.all<SavedSearch>(
    `SELECT n.id AS noteId, n.is_protected AS isProtected, b.content AS search
     FROM notes n CROSS JOIN note_bodies b ON b.note_id = n.id WHERE n.author_id = ? AND n.type = 'SEARCH'`,
    [authorId],
  );

export const isSavedSearch = (sql: Sql, noteId: number) =>
  !!sql.get("SELECT 1 FROM notes WHERE id = ? AND type = 'SEARCH'", [noteId]);
