import type { CollectionQuery, NoteInput, NoteListQuery } from "../../../contract/notes.ts";
import type { Call, Route } from "../../kernel/http/route.ts";
import { findNote, readBody } from "../../model/notes/rows.ts";

/**
 * Just after unlocking, most notes are yet to be decrypted, and a request waits for that. Those listed here do not: they show or save
 * a few notes, which are decrypted as they are read.
 */

type Test = (call: Call) => boolean;

const always: Test = () => true;

export const QUICK_ROUTES: Record<string, Test> = {
  "GET /api/v1/memos": (call) => isPlainList(call.query as NoteListQuery),
  "GET /api/v1/memos/{id}/children": (call) => isInTreeOrder(call.query as CollectionQuery),
  "GET /api/v1/collection": (call) => isInTreeOrder(call.query as CollectionQuery),
  "POST /api/v1/memos": addsNoName,
  "PATCH /api/v1/memos/{id}": keepsNames,
  "GET /api/v1/memos/{id}": always,
  "GET /api/v1/memos/{id}/attachments": always,
  "GET /api/v1/memos/{id}/attributes": always,
  "GET /api/v1/memos/{id}/comments": always,
  "GET /api/v1/memos/{id}/paths": always,
  "GET /api/v1/memos/{id}/placements": always,
  "GET /api/v1/memos/{id}/revisions": always,
  "GET /api/v1/activity": always,
  "GET /api/v1/journal/{date}": always,
  "GET /api/v1/attachments/{id}": always,
  "GET /file/attachments/{id}": always,
  "GET /file/attachments/{id}/{filename}": always,
};

export const isQuick = (route: Route, call: Call) => !!QUICK_ROUTES[`${route.method} ${route.path}`]?.(call);

const isPlainList = ({ filter, orderBy = "" }: NoteListQuery) => !filter && !orderBy.includes("title");
const isInTreeOrder = ({ q, sortBy, groupBy }: CollectionQuery) => !q && !sortBy && !groupBy;

/**
 * A note without a title is named by its first heading, and changing a name takes a look at every note's links. This gives a part
 * of the text that holds that heading, without parsing it.
 */
const headingOf = (content = "") => (/^ {0,3}=+\s*$/m.test(content) ? content : /^\s*#\s.*/.exec(content)?.[0]);

function addsNoName(call: Call): boolean {
  const { title, content, type = "MARKDOWN" } = call.body as NoteInput;
  const { template, fileUnder } = call.query as Record<string, string | undefined>;
  // A parent may bring a template too, and a search is checked for the words of protected notes.
  return !title && !headingOf(content) && !template && !fileUnder && type === "MARKDOWN";
}

function keepsNames(call: Call): boolean {
  const { sql, actor, params } = call;
  const body = call.body as NoteInput;
  const note = findNote(sql, actor, (params as Record<string, string>).id ?? "");
  if (!note) return true;
  const old = readBody(sql, note.id);
  const { title = old.title, content = old.content, type = old.type } = body;
  const isProtected = body.protected ?? !!note.isProtected;
  if (type === "SEARCH" || type !== old.type || isProtected !== !!note.isProtected || title !== old.title) return false;
  return title !== "" || headingOf(content) === headingOf(old.content);
}
