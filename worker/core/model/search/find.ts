import { allOf, type Condition, conjuncts, type NoteSet } from "../../../contract/search/condition.ts";
import { type Fragment, fragment, raw, type Sql, select } from "../../kernel/sql/sql.ts";
import { candidateQuery } from "../../kernel/text/grams.ts";
import { anyStretch, inOrder, orderClause, type Position, type SortKey, stretches } from "./order.ts";
import { createdIn, predicate } from "./predicate.ts";
import { among, candidates } from "./sets.ts";

/** How many notes are tried in order before the index is asked instead. */
const WALK_LIMIT = 500;
/** So few notes are better candidates than those that the index has for a word. */
export const SMALL_SET = 2000;
const NO_LIMIT = -1;

export interface Search {
  /** A test on the note `n` that indexes can serve: whose notes, and in which state. */
  scope: Fragment;
  condition: Condition;
  /** More notes to look at, which another index serves. They may overlap with the others. */
  also?: Pick<Search, "scope" | "condition">;
  order: SortKey[];
  after?: Position;
  /** Look at the notes with these wire ids only. */
  among?: string[];
  limit: number;
  /** Unix milliseconds. */
  startedAt: number;
}

/** Called in the same turn in which the notes are presented, so that no write comes between. */
export type ReadPage = () => FoundPage;

interface FoundPage {
  ids: number[];
  positions: string[];
  nextPageToken: string;
}

export function findNotes(sql: Sql, search: Search): Position[] {
  const found = findInScope(sql, search);
  if (!search.also) return found;
  const both = [...found, ...findInScope(sql, { ...search, ...search.also })];
  const byId = new Map(both.map((position) => [position.id, position]));
  return [...byId.values()].sort(inOrder(search.order)).slice(0, search.limit);
}

/**
 * Finds the first matches in order. A common word is found soonest by walking the timeline, and a
 * rare one by asking the index and sorting its few candidates. A short walk shows which it is.
 */
function findInScope(sql: Sql, whole: Search): Position[] {
  const parts = conjuncts(whole.condition).map(withDaysAsSet);
  const search = {
    ...whole,
    scope: fragment`${whole.scope} AND ${predicate(allOf(parts.filter(isOnRow)), "notes", whole.startedAt)}`,
    condition: allOf(parts.filter((part) => !isOnRow(part))),
  };
  if (search.among) {
    const named = fragment`json_each(${JSON.stringify([...new Set(search.among)])}) named CROSS JOIN notes n`;
    return sortCandidates(sql, search, named, raw("n.uid = named.value"));
  }
  const match = candidateQuery(search.condition);
  const sets = parts.filter((part) => part.kind === "set");
  if (!match && sets.length === 0) return walk(sql, search, NO_LIMIT).found;
  const { found, complete } = walk(sql, search, WALK_LIMIT);
  if (complete) return found;
  const isSmall = ({ members }: NoteSet) => !isLongerThan(sql, fragment`(${members})`, SMALL_SET);
  const set = sets.find(isSmall) ?? (match ? undefined : sets[0]);
  if (!set)
    return sortCandidates(
      sql,
      search,
      fragment`${candidates(sql, match ?? "")} g CROSS JOIN notes n`,
      raw("n.id = g.rowid"),
    );
  const condition = allOf(conjuncts(search.condition).filter((part) => part !== set));
  const tables = fragment`(SELECT DISTINCT id FROM (${set.members})) member CROSS JOIN notes n`;
  return sortCandidates(sql, { ...search, condition }, tables, raw("n.id = member.id"));
}

/** One day of every year is no range of the timeline, so its notes are candidates like those of any other set. */
const withDaysAsSet = (part: Condition): Condition =>
  part.kind === "created" && part.periods.length > 1 ? { kind: "set", ...among(createdIn(part.periods)) } : part;

/** A test that needs only the note's own row, where an index may serve it. */
export function isOnRow(condition: Condition): boolean {
  if (condition.kind === "flag") return condition.flag === "pinned";
  if (condition.kind !== "compare") return condition.kind === "created";
  const { left, right } = condition;
  return (
    left.kind === "field" && (left.field === "createTime" || left.field === "updateTime") && right.kind !== "length"
  );
}

function walk(sql: Sql, search: Search, walkLimit: number): { found: Position[]; complete: boolean } {
  const found: Position[] = [];
  const order = search.order.filter(({ column }) => column !== "pinned");
  for (const stretch of stretches(search.order, search.after)) {
    const source = fragment`notes n WHERE ${search.scope} AND ${stretch}`;
    found.push(...firstMatches(sql, { ...search, order, limit: search.limit - found.length }, source, walkLimit));
    if (found.length === search.limit) break;
    if (walkLimit !== NO_LIMIT && isLongerThan(sql, source, walkLimit)) return { found, complete: false };
  }
  return { found, complete: true };
}

function sortCandidates(sql: Sql, search: Search, tables: Fragment, link: Fragment): Position[] {
  const remaining = anyStretch(stretches(search.order, search.after));
  return firstMatches(sql, search, fragment`${tables} WHERE ${link} AND ${search.scope} AND ${remaining}`, NO_LIMIT);
}

/** The inner LIMIT makes SQLite sort first, so that text is read only until the page is full. */
function firstMatches(sql: Sql, search: Search, source: Fragment, tryAtMost: number): Position[] {
  const order = orderClause(search.order);
  return select<Position>(
    sql,
    fragment`
      SELECT id, pinned, create_time, update_time
      FROM (SELECT n.* FROM ${source} ORDER BY ${order} LIMIT ${tryAtMost}) n
      WHERE ${predicate(search.condition, "notes", search.startedAt)}
      ORDER BY ${order} LIMIT ${search.limit}`,
  );
}

export const isLongerThan = (sql: Sql, source: Fragment, length: number) =>
  select(sql, fragment`SELECT 1 FROM ${source} LIMIT 1 OFFSET ${length}`).length > 0;
