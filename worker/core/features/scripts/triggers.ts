import type { Change } from "../../../contract/events.ts";
import { triggersOf } from "../../../contract/script-labels.ts";
import type { Actor } from "../../kernel/actor.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { storedOf } from "../../model/content/access.ts";
import { noteByUid } from "../../model/notes/rows.ts";

/** An editor saves every half second, so a change counts once its note has rested. */
const REST = 2000;
/** A change to more notes than this at once, such as deleting a subtree, triggers nothing. */
const MAX_NOTES_A_WRITE = 100;
/** A script hears of its own write once, so that one which finds nothing more to do comes to rest. */
const MAX_TURNS = 2;

type NoteEvent = "created" | "changed";

interface DueRun {
  scriptId: number;
  noteUid: string;
  event: NoteEvent;
  chain: number[];
}

/**
 * Queues runs in the transaction of the change, so that closing the tab loses none. Imports and sync trigger nothing:
 * each device would repeat the work.
 */
export function queueRuns(transaction: Transaction, changes: Change[], now: number): void {
  const { actorId = 0, isByHand, chain = [] } = transaction.origin;
  if (!isByHand && !transaction.origin.chain) return;
  const sql = storedOf(transaction.sql);
  const listeners = sql.all<{ id: number; labels: string }>(
    `SELECT n.id, e.labels FROM enabled_code e INDEXED BY enabled_code_labelled CROSS JOIN notes n ON n.id = e.note_id
     WHERE e.labels != '[]' AND e.is_stopped = 0 AND n.author_id = ? AND n.state != 'DELETED'`,
    [actorId],
  );
  const events = listeners.length > 0 ? eventsOf(sql, actorId, changes) : [];
  for (const { id, labels } of listeners) {
    const triggers = triggersOf(JSON.parse(labels));
    // Editing a script does not run it.
    const heard = events.filter(({ event, noteId }) => triggers.includes(event) && noteId !== id);
    if (heard.length > 0 && chain.filter((link) => link === id).length >= MAX_TURNS) stopScript(sql, id);
    else
      for (const { event, noteUid } of heard) {
        const dueTime = now + (event === "changed" && isByHand ? REST : 0);
        sql.run("INSERT OR REPLACE INTO due_runs VALUES (?, ?, ?, ?, ?)", [
          id,
          noteUid,
          event,
          JSON.stringify(chain),
          Math.floor(dueTime),
        ]);
      }
  }
}

function eventsOf(sql: Sql, actorId: number, changes: Change[]) {
  const events = new Map<string, NoteEvent>();
  for (const { entity, id, verb } of changes) {
    const [uid = ""] = id.split("/");
    if (verb === "created") events.set(uid, "created");
    else if ((entity === "note" || entity === "attribute") && !events.has(uid)) events.set(uid, "changed");
  }
  if (events.size > MAX_NOTES_A_WRITE) return [];
  return [...events].flatMap(([noteUid, event]) => {
    const note = noteByUid(sql, noteUid);
    const isHeard = note?.authorId === actorId && note.state !== "DELETED" && !note.isProtected;
    return isHeard ? { noteId: note.id, noteUid, event } : [];
  });
}

function stopScript(sql: Sql, id: number): void {
  sql.run("UPDATE enabled_code SET is_stopped = 1 WHERE note_id = ?", [id]);
  sql.run("DELETE FROM due_runs WHERE script_id = ?", [id]);
}

const OWN_RUNS = "due_runs r CROSS JOIN notes n ON n.id = r.script_id WHERE n.author_id = ?1";

export const nextDueTime = (sql: Sql, actor: Actor) =>
  sql.get<{ time: number | null }>(`SELECT min(due_time) AS time FROM ${OWN_RUNS}`, [actor.id])?.time ?? undefined;

/** It leaves the queue before it runs, so that a script which brings the browser down does not do so at every start. */
export function takeDueRun(sql: Sql, actor: Actor, now: number): DueRun | undefined {
  // One that lies further ahead than a rest was queued before the clock was set back.
  const run = sql.get<Omit<DueRun, "chain"> & { chain: string }>(
    `DELETE FROM due_runs WHERE rowid = (
       SELECT r.rowid FROM ${OWN_RUNS} AND (due_time <= ?2 OR due_time > ?3) ORDER BY due_time, r.rowid LIMIT 1)
     RETURNING script_id AS scriptId, note_uid AS noteUid, event, chain`,
    [actor.id, now, now + REST],
  );
  return run && { ...run, chain: JSON.parse(run.chain) };
}

export const waitUntil = (dueTime: number, now: number) =>
  dueTime > now + REST ? 0 : Math.max(0, Math.ceil(dueTime - now));

export const hasRunOn = (sql: Sql, scriptUid: string, day: string) =>
  !!sql.get("SELECT 1 FROM notes n CROSS JOIN enabled_code ON note_id = n.id WHERE n.uid = ? AND last_day = ?", [
    scriptUid,
    day,
  ]);

export const markRunOn = (sql: Sql, scriptId: number, day: string) =>
  sql.run("UPDATE enabled_code SET last_day = ? WHERE note_id = ?", [day, scriptId]);
