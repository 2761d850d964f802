import { z } from "zod";
import { noteName } from "../../contract/ids.ts";
import { MAX_PAGE_SIZE, MAX_QUERY_LENGTH } from "../../contract/limits.ts";
import { linkKey } from "../../contract/markdown/wiki-links.ts";
import {
  BacklinkPage,
  Neighbourhood,
  NoteRefList,
  RelationPage,
  RelationsInput,
  Resolved,
  TargetList,
} from "../../contract/relations.ts";
import { Empty, PageQuery } from "../../contract/wire.ts";
import { pageById } from "../http/paging.ts";
import { type Call, route } from "../http/route.ts";
import { noteRef } from "../notes/refs.ts";
import { noteById, requireNote } from "../notes/rows.ts";
import { updateNote } from "../notes/write.ts";
import { similarNotes } from "../search/similar.ts";
import { neighbourhood } from "./neighbours.ts";
import { relationsBetween, setReferences } from "./relations.ts";
import { incoming, outgoing, resolveLink } from "./resolve.ts";
import { linkTargets } from "./targets.ts";

const noteOf = ({ sql, actor, params }: Call<"{id}">) => requireNote(sql, actor, params.id);

const backlinks = (call: Call<"{id}", z.output<typeof PageQuery>>) =>
  pageById(call.query, (below, limit) => incoming(call.sql, noteOf(call), limit, { below }));

export const linkRoutes = [
  route({
    method: "GET",
    path: "/api/v1/memos/{id}/relations",
    query: PageQuery,
    reply: RelationPage,
    handle(call) {
      const note = noteOf(call);
      const { rows, nextPageToken } = backlinks(call);
      const to = call.query.pageToken ? [] : outgoing(call.sql, note);
      return { relations: relationsBetween(call.sql, note, to, rows, true), nextPageToken };
    },
  }),
  route({
    method: "PATCH",
    path: "/api/v1/memos/{id}/relations",
    body: z.object({ relations: RelationsInput.default([]) }),
    reply: Empty,
    handle(call) {
      call.write((transaction) => {
        setReferences(transaction, noteOf(call), call.body.relations);
        updateNote(transaction, noteOf(call), { updateTime: transaction.now });
        return null;
      });
      return {};
    },
  }),
  route({
    method: "GET",
    path: "/api/v1/memos/{id}/backlinks",
    query: PageQuery,
    reply: BacklinkPage,
    handle(call) {
      const { rows, nextPageToken } = backlinks(call);
      return {
        backlinks: rows.map(({ id, context, key }) => ({ ...noteRef(call.sql, id), context, key })),
        nextPageToken,
      };
    },
  }),
  route({
    method: "GET",
    path: "/api/v1/memos/{id}/similar",
    reply: NoteRefList,
    handle: (call) => ({ notes: similarNotes(call.sql, noteOf(call)).map((id) => noteRef(call.sql, id)) }),
  }),
  route({
    method: "GET",
    path: "/api/v1/memos/{id}/neighbours",
    reply: Neighbourhood,
    handle: (call) => neighbourhood(call.sql, noteOf(call)),
  }),
  route({
    method: "POST",
    path: "/api/v1/links:resolve",
    body: z.object({ targets: z.array(z.string().max(MAX_QUERY_LENGTH)).max(MAX_PAGE_SIZE) }),
    reply: Resolved,
    handle: ({ sql, actor, body }) => ({
      names: body.targets.map((target) => {
        const id = resolveLink(sql, actor.id, linkKey(target));
        return id === undefined ? "" : noteName(noteById(sql, id).uid);
      }),
    }),
  }),
  route({
    method: "GET",
    path: "/api/v1/links:suggest",
    query: z.object({ q: z.string().max(MAX_QUERY_LENGTH).default("") }),
    reply: TargetList,
    handle: (call) => ({ notes: linkTargets(call, call.query.q) }),
  }),
];
