import type { Change, ChangeBatch, Entity } from "../../contract/events.ts";
import { randomId } from "../../contract/ids.ts";
import type { Platform } from "../platform.ts";
import { readMeta, writeMeta } from "./meta.ts";
import type { Sql } from "./sql.ts";

/** A hybrid logical clock in one integer: milliseconds, then a counter that keeps it rising. */
const TICKS_PER_MILLISECOND = 1024;

export const secondsOf = (clock: number) => Math.floor(clock / TICKS_PER_MILLISECOND / 1000);

export interface Transaction {
  sql: Sql;
  /** Unix time in seconds. */
  now: number;
  /** Logs that an entity changed, and returns the clock of the change. */
  record(entity: Entity, id: string, options?: Partial<Pick<Change, "erased" | "spreads">>): number;
  /** Puts work off until just before the commit. */
  atEnd(work: () => void): void;
}

export interface Store {
  /** The one write path: a change, its derived rows and its log entry commit together. */
  write<Result>(work: (transaction: Transaction) => Result): Result;
  /** The position of the log's newest entry. */
  head(): number;
  /** Calls back with the log's position now, and then after every commit that adds to the log. */
  subscribe(listener: (batch: ChangeBatch) => void): () => void;
}

export function createStore({ sql, now, reportError }: Platform): Store {
  const device = deviceId(sql);
  const listeners = new Set<(batch: ChangeBatch) => void>();
  let head = sql.get<{ seq: number; clock: number }>("SELECT seq, clock FROM changes ORDER BY seq DESC LIMIT 1") ?? {
    seq: 0,
    clock: 0,
  };

  function write<Result>(work: (transaction: Transaction) => Result): Result {
    let { seq, clock } = head;
    const changes: Change[] = [];
    const record: Transaction["record"] = (entity, id, { erased = false, spreads } = {}) => {
      clock = Math.max(clock + 1, Math.floor(now()) * TICKS_PER_MILLISECOND);
      sql.run("INSERT OR REPLACE INTO changes (seq, entity, uid, clock, device, erased) VALUES (?, ?, ?, ?, ?, ?)", [
        ++seq,
        entity,
        id,
        clock,
        device,
        Number(erased),
      ]);
      changes.push(spreads ? { entity, id, erased, spreads } : { entity, id, erased });
      return clock;
    };
    const result = sql.transaction(() => {
      const postponed: (() => void)[] = [];
      const result = work({ sql, now: Math.floor(now() / 1000), record, atEnd: (later) => postponed.push(later) });
      for (const later of postponed) later();
      return result;
    });
    const after = head.seq;
    head = { seq, clock };
    if (changes.length > 0) publish({ device, after, upTo: seq, changes });
    return result;
  }

  function publish(batch: ChangeBatch): void {
    for (const listener of listeners) {
      try {
        listener(batch);
      } catch (error) {
        // The write is committed, so it must not be reported as failed.
        reportError(error);
      }
    }
  }

  return {
    write,
    head: () => head.seq,
    subscribe(listener) {
      listener({ device, after: head.seq, upTo: head.seq, changes: [] });
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

function deviceId(sql: Sql): string {
  const known = readMeta(sql, "device");
  if (known) return known;
  const device = randomId();
  writeMeta(sql, "device", device);
  return device;
}
