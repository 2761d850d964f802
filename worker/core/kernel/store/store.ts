import type { Change, ChangeBatch, Entity, Hints } from "../../../contract/events.ts";
import { randomId } from "../../../contract/ids.ts";
import type { Platform } from "../platform/platform.ts";
import { readMeta, writeMeta } from "../sql/meta.ts";
import type { Sql } from "../sql/sql.ts";
import { replaceEntry } from "./change-log.ts";
import type { HandlersOf } from "./hooks.ts";

/** A hybrid logical clock in one integer: milliseconds, then a counter that keeps it rising. */
export const TICKS_PER_MILLISECOND = 1024;

export const secondsOf = (clock: number) => Math.floor(clock / TICKS_PER_MILLISECOND / 1000);

export interface Transaction {
  sql: Sql;
  /** Unix time in seconds. */
  now: number;
  origin: Origin;
  /**
   * Logs that an entity is about to change, and returns the clock of the change. Sync reads the entity at this moment, as it
   * was. A note's row must be given that clock, by which its entry is found. `cause` is the id of the note that it is erased
   * or changed with.
   */
  record(entity: Entity, id: string, options?: Hints & { erased?: boolean; cause?: string }): number;
  /** For a change that has no entry of its own in the log. Like `record`, it comes before the rows change. */
  watch(entity: Entity | "notification", id: string, cause?: string): void;
  /** Puts work off until just before the commit, after all that was put off earlier. */
  atEnd(work: () => void): void;
  /** A random id. A merge that has to give the same result on every device puts its own in place of this. */
  newId(): string;
  handlersOf: HandlersOf;
}

/** Where a write comes from. Background work has no actor. */
export interface Origin {
  actorId?: number;
  isImport?: boolean;
  /** Its writer merges the search index itself. */
  isBulk?: boolean;
  /** It stores what another replica sent. */
  isSync?: boolean;
  /** It answers a request of the person on this device. */
  isByHand?: boolean;
  /** A script or a widget makes it. These are the row ids of the scripts whose runs led to it. */
  chain?: number[];
}

type Observer = (transaction: Transaction, changes: Change[]) => void;
type Watcher = (transaction: Transaction, ...change: Parameters<Transaction["watch"]>) => void;
type Listener = (batch: ChangeBatch, origin: Origin) => void;

export interface Store {
  /** The one write path: a change, its derived rows and its log entry commit together. */
  write<Result>(work: (transaction: Transaction) => Result, origin?: Origin): Result;
  /** The position of the log's newest entry. */
  head(): number;
  /** Calls back with the log's position now, and then after every commit that adds to the log. */
  subscribe(listener: Listener): () => void;
  /** Calls back just before every commit that adds to the log, so that what the observer stores commits with it. */
  observe(observer: Observer): void;
  /** Calls back before each entity changes. */
  watch(watcher: Watcher): void;
  handlersOf: HandlersOf;
}

export function createStore({ sql, now, reportError }: Platform, handlersOf: HandlersOf): Store {
  const device = deviceId(sql);
  const listeners = new Set<Listener>();
  const observers: Observer[] = [];
  const watchers: Watcher[] = [];
  let head = sql.get<{ seq: number; clock: number }>("SELECT seq, clock FROM changes ORDER BY seq DESC LIMIT 1") ?? {
    seq: 0,
    clock: 0,
  };

  function write<Result>(work: (transaction: Transaction) => Result, origin: Origin = {}): Result {
    let { seq, clock } = head;
    const changes: Change[] = [];
    const record: Transaction["record"] = (entity, id, { erased = false, cause, ...hints } = {}) => {
      transaction.watch(entity, id, cause);
      clock = Math.max(clock + 1, Math.floor(now()) * TICKS_PER_MILLISECOND);
      replaceEntry(sql, { seq: ++seq, entity, id, clock, device, erased });
      changes.push({ entity, id, erased, ...hints });
      return clock;
    };
    const postponed: (() => void)[] = [];
    const transaction: Transaction = {
      sql,
      now: Math.floor(now() / 1000),
      origin,
      record,
      watch(...change) {
        for (const watcher of watchers) watcher(transaction, ...change);
      },
      atEnd: (later) => postponed.push(later),
      newId: randomId,
      handlersOf,
    };
    const result = sql.transaction(() => {
      const result = work(transaction);
      if (changes.length > 0) for (const observer of observers) observer(transaction, changes);
      for (const later of postponed) later();
      return result;
    });
    const after = head.seq;
    head = { seq, clock };
    if (changes.length > 0) publish({ device, after, upTo: seq, changes }, origin);
    return result;
  }

  function publish(batch: ChangeBatch, origin: Origin): void {
    for (const listener of listeners) {
      try {
        listener(batch, origin);
      } catch (error) {
        // The write is committed, so it must not be reported as failed.
        reportError(error);
      }
    }
  }

  return {
    write,
    handlersOf,
    head: () => head.seq,
    observe: (observer) => void observers.push(observer),
    watch: (watcher) => void watchers.push(watcher),
    subscribe(listener) {
      listener({ device, after: head.seq, upTo: head.seq, changes: [] }, {});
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
