import { isSame, PARTS, restamped } from "../../kernel/entities/fields.ts";
import type { WriteContext } from "../../kernel/entities/kind.ts";
import { type Key, nameOf, type State } from "../../kernel/entities/record.ts";
import type { Store, Transaction } from "../../kernel/store/store.ts";
import { tombstoneStamp } from "../../model/replica/hooks.ts";
import { findVersion, NO_HISTORY, storeVersion, type VersionRow } from "../../model/replica/versions.ts";
import { keyOf, kindOf } from "./kinds.ts";
import { raised } from "./version.ts";
import { readState } from "./versions.ts";

/** What a write did to a record. */
export interface Edit {
  key: Key;
  /** Left out if the record had no version. */
  history?: VersionRow;
  before?: State;
  after?: State;
  cause?: string;
  /** `before` only says that the record existed: its state was not read. */
  isUnread: boolean;
}

interface TrackerOptions {
  /** The name under which this replica's changes count in a version. */
  writer: string;
  isOn(): boolean;
  /** The server's time in milliseconds, as well as it is known here. */
  now(): number;
  /** Called once the edit has its version. */
  onEdit(transaction: Transaction, edit: Edit): void;
}

/** Gives every local write a version, by reading each record before and after it. No feature has to know of that. */
export interface Tracker {
  /** Makes the rows of a record what another replica sent. That is no edit of it, but what follows from it in other records is. `writing` is the transaction with a `record` of its own. */
  put(
    transaction: Transaction,
    key: Key,
    state: State | null,
    context: WriteContext<State>,
    writing?: Transaction,
  ): void;
  /** Runs work that is no edit of this record. */
  exempt(transaction: Transaction, key: Key, work: () => void): void;
  /** Runs work that is no edit at all, and gives the records that it touched. */
  untracked(transaction: Transaction, work: () => void): Key[];
}

interface Watched extends Omit<Edit, "after"> {
  owner?: number;
  hasNewParts?: boolean;
}

export function createTracker(store: Store, { writer, isOn, now, onEdit }: TrackerOptions): Tracker {
  const watched = new Map<string, Watched>();
  let open: Transaction | undefined;
  let isIgnored: ((key: Key) => boolean) | undefined;

  function watch(transaction: Transaction, key: Key, cause?: string): Watched {
    if (open !== transaction) {
      // What a write that failed had watched is void.
      watched.clear();
      open = transaction;
      transaction.atEnd(() => flush(transaction));
    }
    const known = watched.get(nameOf(key));
    if (known) return known;
    const { sql } = transaction;
    const history = findVersion(sql, key);
    const owner = kindOf(key.kind).owner(sql, key.id);
    // A note's history can be many times as long as the database, and nothing needs it once it is erased with the note.
    const isUnread = !!cause && !!kindOf(key.kind).isImmutable;
    const entry: Watched = { key, history, owner, cause, isUnread };
    if (owner !== undefined) entry.before = isUnread ? {} : readState(sql, key);
    watched.set(nameOf(key), entry);
    return entry;
  }

  function flush(transaction: Transaction): void {
    if (open !== transaction) return;
    const { sql } = transaction;
    const states = new Map<Watched, State | undefined>();
    for (const entry of watched.values()) {
      const after = readState(sql, entry.key);
      states.set(entry, after);
      if (!after || entry.cause || isSame(entry.before, after)) continue;
      const touched = kindOf(entry.key.kind).touches?.(sql, entry.key.id, after, entry.before) ?? [];
      for (const key of touched) watch(transaction, key).hasNewParts = true;
    }
    watched.clear();
    const edits: Edit[] = [];
    for (const [entry, after] of states) {
      if (raiseVersion(transaction, entry, after)) edits.push({ ...entry, after });
    }
    for (const edit of edits) onEdit(transaction, edit);
  }

  /** Says whether the record has changed. */
  function raiseVersion(
    { sql, handlersOf }: Transaction,
    { key, history, owner, before, hasNewParts }: Watched,
    after?: State,
  ): boolean {
    const gainsParts = hasNewParts && before && after;
    if (!gainsParts && isSame(before, after)) return false;
    const old = history ?? NO_HISTORY;
    const stamps = after && before ? restamped(old.stamps, before, after, now()) : {};
    if (before && !after) {
      for (const name of handlersOf(tombstoneStamp).flatMap((stampFor) => stampFor(before) ?? [])) stamps[name] = 1;
    }
    if (gainsParts) stamps[PARTS] = Math.max((old.stamps[PARTS] ?? 0) + 1, Math.floor(now()));
    const version = raised(old.version, writer, now());
    storeVersion(sql, key, { version, stamps, lastOwner: after ? null : owner, wasShared: history?.wasShared });
    return true;
  }

  function ignoring(transaction: Transaction, test: typeof isIgnored, work: () => void): void {
    flush(transaction);
    isIgnored = test;
    try {
      work();
    } finally {
      isIgnored = undefined;
    }
    flush(transaction);
  }

  const exempt: Tracker["exempt"] = (transaction, key, work) =>
    ignoring(transaction, ({ kind, id }) => kind === key.kind && id === key.id, work);

  store.watch((transaction, entity, id, cause) => {
    const key = isOn() && keyOf(entity, id);
    if (key && !isIgnored?.(key)) watch(transaction, key, cause);
  });

  return {
    exempt,
    put(transaction, key, state, context, writing = transaction) {
      const kind = kindOf(key.kind);
      if (isSame(context.before ?? null, state)) return;
      exempt(transaction, key, () => {
        if (state) kind.write(writing, key.id, state, context);
        else if (context.before) kind.erase(writing, key.id, "erased");
      });
    },
    untracked(transaction, work) {
      const touched: Key[] = [];
      function collect(key: Key): boolean {
        touched.push(key);
        return true;
      }
      ignoring(transaction, collect, work);
      return touched;
    },
  };
}
