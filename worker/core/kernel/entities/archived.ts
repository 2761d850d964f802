import type { z } from "zod";
import type { Message } from "../../../contract/message.ts";
import type { Sql } from "../sql/sql.ts";
import type { Transaction } from "../store/store.ts";

/**
 * An entity's part of an archive: one field of the manifest, with all of that entity that a user has. Exports and the backup
 * folder write it, an import reads it, and the import's Undo takes it back.
 */
export interface Archived<Schema extends z.ZodType = z.ZodType> {
  /** Its name in the manifest. */
  field: string;
  /** The format that an archive with this field has at least. A release that reads only older ones refuses the archive. */
  version: number;
  schema: Schema;
  /** Protected notes cannot be read without it. So it is imported first, and a partial export with such notes has it too. */
  opensProtectedNotes?: boolean;
  /** Names each value, so that no secret can slip in with a new column. `undefined` leaves the field out. */
  export(sql: Sql, userId: number): z.input<Schema> | undefined;
  /** Adds what is not here yet. What the person has chosen here stays, so a second import changes nothing. */
  import(importing: Importing, value: z.output<Schema>): void;
  /** Takes back one write that `import` has remembered. It is not called for a record that has changed since. */
  undo(transaction: Transaction, write: ImportedWrite): void;
  /** `undo` is called for a record that has changed since, too. */
  isAlwaysUndone?: boolean;
}

/** What an import offers the entity that it is writing. */
export interface Importing {
  transaction: Transaction;
  userId: number;
  /** Call it after each write, with the id that was given to `record`. Undo gets `before` back. */
  remember(id: string, before?: object): void;
  /** Lists something in the import's report as left out. */
  skip(reason: Message): void;
  /**
   * The id to store a record under. Two people may import one archive, so an id that another user has is replaced, by the
   * same one each time. `table` has the columns `uid` and `author_id`.
   */
  ownId(table: string, id: string): string;
  /** The row id of the note that has this id in the archive, if it is here and the user may read it. */
  findNote(id: string): number | undefined;
}

export interface ImportedWrite {
  userId: number;
  id: string;
  /** Left out if the import added the record. */
  before?: object;
}

/** Ties the functions to the schema. */
export const archived = <Schema extends z.ZodType>(definition: Archived<Schema>): Archived => definition;
