import { randomId } from "../../../contract/ids.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Clear, ClearSql } from "./clear.ts";
import { type Keys, type Opened, open, seal } from "./envelope.ts";
import { locked } from "./errors.ts";
import { inTheClear } from "./overlay.ts";
import { withTwinReferences } from "./twin-references.ts";

/** Work that is the same each time is done in a few runs. One for each level of a deep tree is the most. */
const MAX_RUNS = 1000;
/** Work whose plain text differs in each run would never find its envelope. */
const MAX_SEALING_RUNS = 50;

/** An unlocked vault. */
export interface Session {
  userId: number;
  keys: Keys;
  isOver: boolean;
  /** Decrypts these notes into memory, or with no ids, all that are due. */
  openNotes(ids?: number[]): Promise<void>;
}

/** Thrown to roll a transaction back. */
class Waiting extends Error {}

export type Replayer = ReturnType<typeof createReplayer>;

/** Gives a way to run work in the clear: again and again, until it misses nothing. */
export function createReplayer(stored: Sql) {
  /** Whose statement is running. */
  let asking: Clear | undefined;
  stored.define("need_note", (id) => asking?.needNote(Number(id)) ?? null);
  stored.define("opened", (name, envelope) => asking?.open(String(name), String(envelope)).json ?? null);

  async function openFor({ keys, userId }: Session, name: string, envelope: string): Promise<Opened> {
    const opened = await open(keys, name, envelope);
    if (opened.json === undefined || !name.startsWith("memos/")) return opened;
    return { json: withTwinReferences(stored, userId, envelope, opened.json) };
  }

  function viewFor(session: Session, clear: Clear): ClearSql {
    function all<Row>(...[statement, params]: Parameters<Sql["all"]>): Row[] {
      if (session.isOver) throw locked();
      asking = clear;
      try {
        return stored.all<Row>(inTheClear(statement), params);
      } finally {
        asking = undefined;
      }
    }
    return { ...stored, clear, all, get: <Row>(...query: Parameters<Sql["all"]>) => all<Row>(...query)[0] };
  }

  /** `settle` may be called several times, one after another, and remembers what it has decrypted. */
  return function begin(session: Session) {
    const envelopes = new Map<string, string>();
    const plains = new Map<string, Opened>();
    const sealing = new Map<string, () => Promise<unknown>>();
    const opening = new Map<string, () => Promise<unknown>>();
    const notes = new Set<number>();
    const ids: string[] = [];
    let needsAll = false;

    const clear: Clear = {
      stored,
      keys: session.keys,
      seal(name, json, { embeds, variant = "", previous } = {}) {
        const asked = `${name} ${variant} ${json}`;
        const known = envelopes.get(asked);
        if (!known)
          sealing.set(asked, async () => envelopes.set(asked, await seal(session.keys, name, json, embeds, previous)));
        return known ?? "unsealed";
      },
      open(name, envelope) {
        const asked = `${name} ${envelope}`;
        const known = plains.get(asked);
        if (!known) opening.set(asked, async () => plains.set(asked, await openFor(session, name, envelope)));
        return known ?? { problem: "CLOSED" };
      },
      needNote: (id) => void notes.add(id),
      needAllNotes() {
        needsAll ||= !!stored.get("SELECT 1 FROM open_notes WHERE is_due = 1 AND state IS NULL");
      },
      isWaiting: () => needsAll || sealing.size + opening.size + notes.size > 0,
      within(transaction, work) {
        let drawn = 0;
        const result = work({ ...transaction, sql, newId: () => (ids[drawn++] ??= randomId()) });
        if (clear.isWaiting()) throw new Waiting();
        return result;
      },
    };
    const sql = viewFor(session, clear);

    async function fetchMissing(): Promise<void> {
      const tasks = [...sealing.values(), ...opening.values()];
      const noteIds = [...notes];
      const all = needsAll;
      for (const missing of [sealing, opening, notes]) missing.clear();
      needsAll = false;
      await Promise.all(tasks.map((task) => task()));
      if (all || noteIds.length > 0) await session.openNotes(all ? undefined : noteIds);
    }

    async function settle<Result>(work: (sql: ClearSql) => Result | Promise<Result>): Promise<Result> {
      for (let [runs, sealingRuns] = [0, 0]; runs < MAX_RUNS && sealingRuns < MAX_SEALING_RUNS; runs++) {
        try {
          const result = await work(sql);
          if (!clear.isWaiting()) return result;
        } catch (error) {
          // It may have failed for a stand-in.
          if (!clear.isWaiting()) throw error;
        }
        if (sealing.size > 0 && opening.size + notes.size === 0) sealingRuns++;
        await fetchMissing();
        if (session.isOver) throw locked();
      }
      throw new Error("Work on protected notes kept missing something.");
    }

    return { sql, settle };
  };
}
