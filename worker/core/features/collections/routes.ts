import type { z } from "zod";
import { foldKey, TEMPLATE } from "../../../contract/attribute-keys.ts";
import type { CollectionQuery, NotePage } from "../../../contract/notes.ts";
import type { ParentQuery } from "../../../contract/routes/collections.ts";
import { pageSizeOf } from "../../kernel/http/paging.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { fragment, select } from "../../kernel/sql/sql.ts";
import { createRequestPacer } from "../../kernel/store/pacer.ts";
import { presentNotes } from "../../model/present/note.ts";
import { searchFor } from "../../model/search/scope.ts";
import { prepareOrderedPage } from "../search/list.ts";
import { conditionOf, membersOf, type Page, pageInOrder, sortedPage } from "./members.ts";

const MAX_GROUPS = 50;

export const collectionRoutes = [
  route("GET memos/{id}/children", (call) => list(call, call.params.id)),
  route("GET collection", (call) => list(call, call.query.parent)),
  route("GET collection:groups", async (call) => {
    const groups = await groupsOf(call);
    return { groups: groups.slice(0, MAX_GROUPS), hasMore: groups.length > MAX_GROUPS };
  }),
];

async function list(call: Call<"", CollectionQuery>, parent?: string): Promise<NotePage> {
  const readPage = await preparePage(call, parent);
  const { ids, nextPageToken } = readPage();
  return { memos: presentNotes(call, call.actor, ids, call.query.brief ? "brief" : "listed"), nextPageToken };
}

async function preparePage(call: Call<"", CollectionQuery>, parent?: string): Promise<() => Page> {
  const { sql, query } = call;
  if (!query.sortBy && !parent) {
    const search = searchFor({ ...call, query: {} }, conditionOf(query), pageSizeOf(query));
    return prepareOrderedPage(call, search, query.pageToken);
  }
  const members = await membersOf(call, parent);
  return () => (query.sortBy ? sortedPage : pageInOrder)(sql, members, query);
}

/** The values that members have for a label, in order. */
async function groupsOf(call: Call<"", z.output<typeof ParentQuery> & { groupBy: string }>): Promise<string[]> {
  const { sql, query } = call;
  const members = await membersOf({ ...call, query: { ...query, groupBy: undefined } }, query.parent);
  const values = select<{ value: string; isOwn: number }>(
    sql,
    fragment`
      WITH labels AS (
        SELECT a.*, a.note_id IN (SELECT n.id FROM ${members}) AS isOwn FROM attributes a
        WHERE a.folded_key = ${foldKey(query.groupBy)} AND a.type = 'LABEL' AND a.comparable != '')
      SELECT value, max(isOwn) AS isOwn FROM labels a
      WHERE isOwn OR (SELECT author_id FROM notes WHERE id = a.note_id) = ${call.actor.id} AND (inheritable OR EXISTS (
        SELECT 1 FROM notes lender CROSS JOIN attributes t ON t.comparable = 'memos/' || lender.uid
        WHERE lender.id = a.note_id AND t.folded_key = ${TEMPLATE} AND t.type = 'RELATION'))
      GROUP BY comparable ORDER BY comparable LIMIT ${2 * MAX_GROUPS}`,
  );
  const pace = createRequestPacer(call.platform);

  async function isInherited(group: string): Promise<boolean> {
    await pace();
    const first = { ...query, group, sortBy: undefined, pageToken: "", pageSize: 1 };
    const readPage = await preparePage({ ...call, query: first }, query.parent);
    return readPage().ids.length > 0;
  }

  const groups: string[] = [];
  for (const { value, isOwn } of values) if (isOwn || (await isInherited(value))) groups.push(value);
  return groups;
}
