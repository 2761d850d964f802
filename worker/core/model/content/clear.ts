import { type Route, route } from "../../kernel/http/route.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { type Contents, contentsIn } from "./contents.ts";
import type { Opened } from "./envelope.ts";
import { damaged, locked, underOtherPassphrase, unset } from "./errors.ts";
import { keysOf } from "./key-rows.ts";
import { unopenedNotes } from "./overlay.ts";

/**
 * An unlocked user's requests get an `Sql` that shows protected notes in the clear. All else, such as sync and backups, has the
 * plain one, on which they look empty. Other code asks the functions here, which work on both.
 */
export interface Clear {
  stored: Sql;
  /** `embeds` and `previous` are as for `seal` in `envelope.ts`. */
  seal(name: string, json: string, options?: { embeds?: string[]; previous?: string }): string;
  open(name: string, envelope: string): Opened;
  /** Decrypts these notes now, ahead of the background work. */
  openNotes(noteIds: number[]): void;
}

export interface ClearSql extends Sql {
  clear: Clear;
}

const clearOf = (sql: Sql | ClearSql) => ("clear" in sql ? sql.clear : undefined);

/** Whether this `sql` shows protected notes. */
export const isUnlocked = (sql: Sql) => !!clearOf(sql);

/** Whether the author has protected notes that are locked, and so may hold anything. */
export const hasLockedNotes = (sql: Sql, authorId: number) =>
  !isUnlocked(sql) && !!sql.get("SELECT 1 FROM notes WHERE author_id = ? AND is_protected = 1", [authorId]);

/** For reading what is then written to the disk. */
export const storedOf = (sql: Sql) => clearOf(sql)?.stored ?? sql;

/** For reading a note's rows in the tables that have none for it until it is decrypted. */
export const needNote = (sql: Sql, id: number) => void obstacleOf(sql, { id, isProtected: 1 });

/** For a decision that takes all protected notes, such as whether a name is free. It finds little to do after `allOpened`. */
export function needAllNotes(sql: Sql): void {
  const clear = clearOf(sql);
  if (clear) clear.openNotes(unopenedNotes(sql));
}

export function requireClear(sql: Sql, userId: number): Clear {
  const clear = clearOf(sql);
  if (clear) return clear;
  throw keysOf(sql, userId).length > 0 ? locked() : unset();
}

type Obstacle = "LOCKED" | NonNullable<Opened["problem"]>;

const errorFor = (obstacle: Obstacle, what: Parameters<typeof damaged>[0]) =>
  obstacle === "DAMAGED" ? damaged(what) : obstacle === "CLOSED" ? underOtherPassphrase() : locked();

/** Why a note's content cannot be read now, if it cannot. */
export function obstacleOf(sql: Sql, { id, isProtected }: { id: number; isProtected: number }): Obstacle | undefined {
  if (!isProtected) return undefined;
  const clear = clearOf(sql);
  if (!clear) return "LOCKED";
  const readState = () =>
    sql.get<{ state: "OPEN" | Obstacle | null }>("SELECT state FROM open_notes WHERE note_id = ?", [id])?.state;
  let state = readState();
  if (state === null) {
    clear.openNotes([id]);
    state = readState();
  }
  return state === "OPEN" ? undefined : (state ?? "LOCKED");
}

export function requireOpen(sql: Sql, note: { id: number; isProtected: number }): void {
  const obstacle = obstacleOf(sql, note);
  if (obstacle) throw errorFor(obstacle, "note");
}

/** What an envelope of the note `name` holds. Nothing if it is locked, under another passphrase or damaged. */
export function openContents(sql: Sql, name: string, envelope: string): Contents | undefined {
  const json = clearOf(sql)?.open(name, envelope).json;
  return json === undefined ? undefined : contentsIn(json);
}

/** @throws ApiError */
export function requireOpened(sql: Sql, name: string, envelope: string, what: Parameters<typeof damaged>[0]): string {
  const { json, problem = "LOCKED" } = clearOf(sql)?.open(name, envelope) ?? {};
  if (json === undefined) throw errorFor(problem, what);
  return json;
}

const SEES_CLEAR = Symbol("seesClear");

const marked = (unmarked: Route) => ({ ...unmarked, [SEES_CLEAR]: true });

/** Defines a route that shows or changes notes' content. Its `sql` shows protected notes while those are unlocked. */
export const clearRoute: typeof route = (key, handle) => marked(route(key, handle));

/** Makes each of these routes a `clearRoute`. */
export const seeingClear = (...routes: Route[][]): Route[] => routes.flat().map(marked);

export const seesClear = (asked: Route) => SEES_CLEAR in asked;
