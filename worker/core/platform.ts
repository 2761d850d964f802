import type { Sql } from "./store/sql.ts";

/** All that the core needs from the place where it runs. */
export interface Platform {
  sql: Sql;
  /** Unix time in milliseconds. */
  now(): number;
  /**
   * Throws unless a write of about this size still leaves room to delete notes afterwards.
   * Deletions do not ask.
   */
  ensureRoom(bytes: number): void;
  /** Takes failures that are bugs, which a response can only summarise. */
  reportError(error: unknown): void;
}
