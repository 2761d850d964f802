import { idOf } from "../../contract/ids.ts";
import type { NoteListQuery, NotePage } from "../../contract/notes.ts";
import { allOf, type Condition, conjuncts, wanted } from "../../contract/search/condition.ts";
import { pageSizeOf } from "../http/paging.ts";
import type { Call } from "../http/route.ts";
import { presentNotes } from "../notes/present.ts";
import { fragment, raw, type Sql } from "../store/sql.ts";
import { readFilter } from "./filter.ts";
import { type FoundPage, findNotes, type Search } from "./find.ts";
import { lookUp } from "./look-up.ts";
import { decodePosition, encodePosition, parseOrder } from "./order.ts";
import { rankedPage } from "./rank.ts";

/** One page of the notes that satisfy `condition` and the query. Every list of notes goes through here. */
export async function listNotes(call: Call<"", NoteListQuery>, condition: Condition): Promise<NotePage> {
  const { sql, query } = call;
  const filter = await readFilter(call.platform, "notes", query.filter, query.timeZone);
  const byRelevance = /^\s*relevance(\s+desc)?\s*$/.test(query.orderBy ?? "");
  const search = {
    ...searchFor(call, allOf([condition, filter]), pageSizeOf(query)),
    order: parseOrder(byRelevance ? "" : query.orderBy),
    among: query.among?.map(idOf),
  };
  const page = (token = "") => orderedPage(sql, search, token);
  const { ids, positions, nextPageToken } = byRelevance
    ? rankedPage(sql, search, query.pageToken, page)
    : page(query.pageToken);
  return {
    memos: presentNotes(sql, ids),
    nextPageToken,
    positions: query.showPositions ? positions : undefined,
  };
}

/** Newest first, among the notes that the caller may list. */
export function searchFor(
  { sql, actor, query, platform }: Call<"", NoteListQuery>,
  asked: Condition,
  limit: number,
): Search {
  const condition = lookUp(sql, actor.id, asked);
  const isArchived = (part: Condition) => part.kind === "flag" && part.flag === "archived";
  const state = query.state ?? "NORMAL";
  let states = fragment`n.state = ${state}`;
  // Asking for archived notes brings the archive into a search of the timeline.
  if (state === "NORMAL" && wanted(condition).some(isArchived)) {
    states = raw(conjuncts(condition).some(isArchived) ? "n.state = 'ARCHIVED'" : "n.state != 'DELETED'");
  }
  // A folder has no text, so the timeline shows it only to a search for its title or labels.
  if (
    state === "NORMAL" &&
    !wanted(asked).some(({ kind }) => kind === "text" || kind === "tag" || kind === "attribute")
  ) {
    states = fragment`${states} AND n.type != 'FOLDER'`;
  }
  return {
    scope: fragment`${states} AND n.author_id = ${actor.id}`,
    condition,
    order: parseOrder(),
    limit,
    startedAt: platform.now(),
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
