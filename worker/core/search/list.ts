import { idOf } from "../../contract/ids.ts";
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from "../../contract/limits.ts";
import type { NoteListQuery, NotePage } from "../../contract/notes.ts";
import type { Condition } from "../../contract/search/condition.ts";
import type { Actor } from "../http/route.ts";
import { presentNote } from "../notes/present.ts";
import { fragment, type Sql } from "../store/sql.ts";
import { findNotes } from "./find.ts";
import { decodePosition, encodePosition, parseOrder } from "./order.ts";

/** One page of the notes that satisfy `condition`. Every list of notes goes through here. */
export function listNotes(sql: Sql, actor: Actor, query: NoteListQuery, condition: Condition): NotePage {
  const pageSize = query.pageSize && query.pageSize > 0 ? Math.min(query.pageSize, MAX_PAGE_SIZE) : DEFAULT_PAGE_SIZE;
  const order = parseOrder(query.orderBy);
  const found = findNotes(sql, {
    scope: fragment`n.state = ${query.state ?? "NORMAL"} AND n.author_id = ${actor.id}`,
    condition,
    order,
    after: query.pageToken ? decodePosition(order, query.pageToken) : undefined,
    among: query.among?.map(idOf),
    limit: pageSize + 1,
  });
  const page = found.slice(0, pageSize);
  const last = found.length > pageSize ? page.at(-1) : undefined;
  return {
    memos: page.map(({ id }) => presentNote(sql, id)),
    nextPageToken: last ? encodePosition(order, last) : "",
    positions: query.showPositions ? page.map((position) => encodePosition(order, position)) : undefined,
  };
}
