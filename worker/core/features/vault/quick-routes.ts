import type { CollectionQuery, NoteInput, NoteListQuery } from "../../../contract/notes.ts";
import type { Call, Route } from "../../kernel/http/route.ts";
import { findNote, readBody } from "../../model/notes/rows.ts";

/**
 * Just after unlocking, most notes are yet to be decrypted, and a request waits for that. Those listed here do not: they show or save
 * a few notes, which are decrypted as they are read. Only time depends on this list. A request that needs all notes after all
 * decrypts them in one block.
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

/** A note without a title is named by its first heading. Changing a name takes a look at every note's links. */
const headingOf = (content = "") => /^\s*#\s.*/.exec(content)?.[0];

function addsNoName(call: Call): boolean {
  const { title, content, type } = call.body as NoteInput;
  const { template, fileUnder } = call.query as Record<string, string | undefined>;
  // A parent may bring a template too, and a search is checked for the words of protected notes.
  return !title && !headingOf(content) && !template && !fileUnder && type !== "SEARCH";
}

function keepsNames({ sql, actor, params, body }: Call): boolean {
  const note = findNote(sql, actor, (params as Record<string, string>).id ?? "");
  if (!note) return true;
  const old = readBody(sql, note.id);
  const { title = old.title, content = old.content, type = old.type, protected: isProtected } = body as NoteInput;
  if (type === "SEARCH" || isProtected !== undefined) return false;
  return title === old.title && headingOf(content) === headingOf(old.content);
}
