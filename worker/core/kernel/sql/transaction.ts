import type { Sql } from "./sql.ts";

interface Connection {
  run(statement: string): void;
  rollBack(): void;
  inTransaction(): boolean;
}

/** The `transaction` of both drivers. */
export function createTransaction(connection: Connection): Sql["transaction"] {
  return (work) => {
    connection.run("BEGIN IMMEDIATE");
    try {
      const result = work();
      connection.run("COMMIT");
      return result;
    } catch (error) {
      // After an I/O error SQLite may have rolled back by itself.
      if (connection.inTransaction()) connection.rollBack();
      throw error;
    }
  };
}
