import { foldKey } from "../../../contract/attribute-keys.ts";
import { ApiError } from "../../../contract/errors.ts";
import { idOf, ROOT } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import type { CollectionQuery } from "../../../contract/notes.ts";
import { allOf, type Condition, not } from "../../../contract/search/condition.ts";
import { parseSearch } from "../../../contract/search/parse.ts";
import { badPageToken, pageSizeOf } from "../../kernel/http/paging.ts";
import type { Call } from "../../kernel/http/route.ts";
import { type Fragment, fragment, raw, type Sql, select } from "../../kernel/sql/sql.ts";
import { candidateQuery } from "../../kernel/text/grams.ts";
import { readable } from "../../model/access/readable.ts";
import { requireReadable } from "../../model/notes/readable-notes.ts";
import { LABEL } from "../../model/notes/refs.ts";
import { fittingIds } from "../../model/notes/sizes.ts";
import { prepareSearch } from "../../model/search/in-slices.ts";
import { predicate } from "../../model/search/predicate.ts";
import { listedFor } from "../../model/search/scope.ts";
import { candidates } from "../../model/search/sets.ts";

/** A collection is a note's children, or with no parent, the results of a search. */

export interface Page {
  ids: number[];
  nextPageToken: string;
}

type CollectionCall = Call<"", CollectionQuery>;

export function conditionOf({ q, timeZone, groupBy, group }: CollectionQuery): Condition {
  const has = (operator: "==" | "!=", value: string): Condition => ({
    kind: "attribute",
    type: "LABEL",
    key: groupBy ?? "",
    test: { operator, value },
  });
  return allOf([parseSearch(q, timeZone), ...(groupBy ? [group ? has("==", group) : not(has("!=", ""))] : [])]);
}

/** What follows FROM, with each member as `n`, and a child's placement as `p`. */
export async function membersOf(call: CollectionCall, parent: string | undefined): Promise<Fragment> {
  const { sql, actor } = call;
  const top = parent && idOf(parent) !== ROOT ? requireReadable(sql, actor, idOf(parent)) : undefined;
  const authorId = top?.authorId ?? actor.id;
  // Sorting reads templates and related notes, which may be private.
  if (authorId !== actor.id && call.query.sortBy?.startsWith("#")) {
    throw new ApiError(
      "forbidden",
      message("collection.only-author-sorts", "Only its author can sort a note's children by an attribute."),
    );
  }
  const query = { scope: authorId === actor.id ? "OWN" : "SHARED" } as const;
  const listed = listedFor({ ...call, query }, conditionOf(call.query), 0);
  const children = fragment`n.id IN (SELECT note_id FROM placements WHERE parent_id IS ${top?.id ?? null})`;
  const scope = parent ? fragment`${children} AND n.author_id = ${authorId} AND ${readable(actor)}` : listed.scope;
  const { condition, startedAt } = await prepareSearch(call, { ...listed, scope }, Infinity);
  const test = predicate(condition, "notes", startedAt);
  if (!parent) {
    const match = candidateQuery(condition);
    const notes = match ? fragment`${candidates(sql, match)} g CROSS JOIN notes n ON n.id = g.rowid` : raw("notes n");
    return fragment`${notes} WHERE ${scope} AND ${test}`;
  }
  return fragment`placements p CROSS JOIN notes n
    WHERE p.parent_id IS ${top?.id ?? null} AND n.id = p.note_id
      AND n.author_id = ${authorId} AND ${readable(actor)} AND ${test}`;
}

/** Children in their own order. Every page costs one seek. */
export function pageInOrder(sql: Sql, members: Fragment, query: CollectionQuery): Page {
  const [token, position = "", id = "0"] = /^(?:([A-Za-z\d]+)-(\d{1,15}))?$/.exec(query.pageToken ?? "") ?? [];
  if (token === undefined) throw badPageToken();
  const size = pageSizeOf(query);
  const rows = select<{ id: number; position: string }>(
    sql,
    fragment`SELECT n.id, p.position FROM ${members} AND (p.position, p.note_id) > (${position}, ${Number(id)})
      ORDER BY p.position, p.note_id LIMIT ${size + 1}`,
  );
  const ids = fittingIds(sql, rows.slice(0, size), query);
  const last = rows.length > ids.length && rows[ids.length - 1];
  return { ids, nextPageToken: last ? `${last.position}-${last.id}` : "" };
}

/** Every page sorts all members, so an offset costs nothing more. Notes with no value come last. */
export function sortedPage(sql: Sql, members: Fragment, query: CollectionQuery): Page {
  if (!/^\d{0,9}$/.test(query.pageToken ?? "")) throw badPageToken();
  const offset = Number(query.pageToken ?? 0);
  const size = pageSizeOf(query);
  const rows = select<{ id: number }>(
    sql,
    fragment`SELECT n.id FROM ${members}
      ORDER BY ${sortKey(query.sortBy ?? "")} ${raw(query.descending ? "DESC" : "ASC")} NULLS LAST, n.id
      LIMIT ${size + 1} OFFSET ${offset}`,
  );
  const ids = fittingIds(sql, rows.slice(0, size), query);
  return { ids, nextPageToken: rows.length > ids.length ? String(offset + ids.length) : "" };
}

function sortKey(sortBy: string): Fragment {
  if (sortBy === "title") return raw(`sort_text(${LABEL})`);
  if (sortBy === "create_time" || sortBy === "update_time") return raw(`n.${sortBy}`);
  if (!/^#./.test(sortBy)) {
    throw new ApiError(
      "invalid",
      message("collection.bad-sort", "sortBy: it must be title, create_time, update_time or #key."),
    );
  }
  const own = (noteId: string) => fragment`(
    SELECT nullif(iif(a.type = 'RELATION' AND a.comparable GLOB 'memos/*',
      (SELECT sort_text(${raw(LABEL)}) FROM notes n
        WHERE uid = substr(a.comparable, 7) AND author_id = (SELECT author_id FROM notes WHERE id = a.note_id)), a.comparable), '')
    FROM (SELECT * FROM attributes a WHERE a.note_id = ${raw(noteId)} AND +a.folded_key = ${foldKey(sortBy.slice(1))} ORDER BY a.id LIMIT 1) a)`;
  const template = `(SELECT lender.id FROM attributes t CROSS JOIN notes lender ON lender.uid = substr(t.comparable, 7)
    WHERE t.note_id = n.id AND +t.folded_key = 'template' AND +t.type = 'RELATION' AND lender.author_id = n.author_id)`;
  return fragment`coalesce(${own("n.id")}, ${own(template)})`;
}
