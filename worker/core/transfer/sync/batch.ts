import { sizeOf } from "../../kernel/entities/fields.ts";
import { type Key, nameOf } from "../../kernel/entities/record.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { dependenciesOf } from "./kinds.ts";
import { BATCH, type SyncRecord } from "./protocol.ts";

/**
 * Gathers records so that each comes after those that it depends on. The log has only a record's newest change, so a note
 * that was edited last lies behind its own attachments. `read` gives nothing for a record that is not to be sent.
 */
export function createBatch<Sent extends SyncRecord>(
  sql: Sql,
  read: (key: Key, isAskedFor: boolean) => Sent | undefined,
  mostRecords = BATCH.records,
) {
  const records: Sent[] = [];
  const seen = new Set<string>();
  let characters = 0;
  const isFull = () => records.length >= mostRecords || characters >= BATCH.characters;

  function add(key: Key, isAskedFor = true): void {
    const name = nameOf(key);
    if (seen.has(name)) return;
    const record = read(key, isAskedFor);
    if (record || isAskedFor) seen.add(name);
    if (!record) return;
    for (const dependency of dependenciesOf(sql, record, record.state)) add(dependency, false);
    records.push(record);
    characters += sizeOf(record.state);
  }

  return { records, isFull, add: (key: Key) => add(key) };
}
