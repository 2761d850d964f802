import { idOf } from "../../contract/ids.ts";
import type { NoteListQuery, NotePage } from "../../contract/notes.ts";
import { allOf, type Condition } from "../../contract/search/condition.ts";
import { pageSizeOf } from "../http/paging.ts";
import type { Call } from "../http/route.ts";
import { presentNotes } from "../notes/present.ts";
import { fragment, type Sql } from "../store/sql.ts";
import { IS_TRASHED_TOP, trashedSubtree } from "../tree/trash.ts";
import { readFilter } from "./filter.ts";
import { type FoundPage, findNotes, type Search } from "./find.ts";
import { decodePosition, encodePosition, parseOrder } from "./order.ts";
import { rankedPage } from "./rank.ts";
import { listedFor } from "./scope.ts";

/** One page of the notes that satisfy `condition` and the query. Every list of notes goes through here. */
export async function listNotes(call: Call<"", NoteListQuery>, condition: Condition): Promise<NotePage> {
  const { sql, query } = call;
  const filter = await readFilter(call.platform, "notes", query.filter, query.timeZone);
  const byRelevance = /^\s*relevance(\s+desc)?\s*$/.test(query.orderBy ?? "");
  const topsOnly = query.topsOnly && query.state === "DELETED";
  const listed = listedFor(call, allOf([condition, filter]), pageSizeOf(query));
  const search = {
    ...listed,
    scope: topsOnly ? fragment`${listed.scope} AND ${IS_TRASHED_TOP}` : listed.scope,
    order: parseOrder(byRelevance ? "" : query.orderBy),
    among: query.among?.map(idOf),
  };
  const page = (token = "") => orderedPage(sql, search, token);
  const { ids, positions, nextPageToken } = byRelevance
    ? rankedPage(sql, search, query.pageToken, page)
    : page(query.pageToken);
  const notes = presentNotes(sql, call.actor, ids, query.brief ? "brief" : "listed");
  const counts = topsOnly && ids.map((id) => trashedSubtree(sql, id).length - 1);
  return {
    memos: counts ? notes.map((note, index) => ({ ...note, trashedBelow: counts[index] })) : notes,
    nextPageToken,
    positions: query.showPositions ? positions : undefined,
  };
}

export function orderedPage(sql: Sql, search: Search, token: string): FoundPage {
  const { order, limit } = search;
  const found = findNotes(sql, {
    ...search,
    after: token ? decodePosition(order, token) : undefined,
    limit: limit + 1,
  });
  const page = found.slice(0, limit);
  const positions = page.map((position) => encodePosition(order, position));
  return { ids: page.map(({ id }) => id), positions, nextPageToken: (found.length > limit && positions.at(-1)) || "" };
}
