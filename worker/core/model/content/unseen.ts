import type { Sql } from "../../kernel/sql/sql.ts";
import { clearOf } from "./clear.ts";

/** Whether the author has protected notes that are locked, and so may hold anything. */
export const hasLockedNotes = (sql: Sql, authorId: number) =>
  !clearOf(sql) && !!sql.get("SELECT 1 FROM notes WHERE author_id = ? AND is_protected = 1", [authorId]);
