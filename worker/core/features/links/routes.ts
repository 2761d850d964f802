import { z } from "zod";
import { idOf, noteName } from "../../../contract/ids.ts";
import { MAX_PAGE_SIZE, MAX_QUERY_LENGTH } from "../../../contract/limits.ts";
import { linkKey } from "../../../contract/markdown/wiki-links.ts";
import {
  BacklinkPage,
  Neighbourhood,
  NoteRefList,
  RelationPage,
  RelationsInput,
  Resolved,
  TargetList,
} from "../../../contract/relations.ts";
import { Empty, PageQuery } from "../../../contract/wire.ts";
import { pageById } from "../../kernel/http/paging.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { follow, incoming, outgoing } from "../../model/links/resolve.ts";
import { commentsOn } from "../../model/notes/comments.ts";
import { readableNote } from "../../model/notes/in-path.ts";
import { findReadable } from "../../model/notes/readable-notes.ts";
import { noteRef } from "../../model/notes/refs.ts";
import { requireNote } from "../../model/notes/rows.ts";
import { commentRelations, relationsBetween } from "../../model/present/relations.ts";
import { findUser } from "../../model/users/users.ts";
import { updateNote } from "../../model/write/notes.ts";
import { setReferences } from "../../model/write/references.ts";
import { similarNotes } from "../search/similar.ts";
import { neighbourhood } from "./neighbours.ts";
import { linkTargets } from "./targets.ts";

const backlinks = (call: Call<"{id}", z.output<typeof PageQuery>>) =>
  pageById(call.query, (below, limit) => incoming(call.sql, call.actor, readableNote(call), limit, { below }));

export const linkRoutes = [
  route({
    method: "GET",
    path: "/api/v1/memos/{id}/relations",
    access: "reader",
    query: PageQuery,
    reply: RelationPage,
    handle(call) {
      const { sql, actor } = call;
      const note = readableNote(call);
      const { rows, nextPageToken } = backlinks(call);
      if (call.query.pageToken) return { relations: relationsBetween(sql, note, [], rows, true), nextPageToken };
      const topic = note.commentOn ? findReadable(sql, actor, note.commentOn) : undefined;
      const relations = [
        ...relationsBetween(sql, note, outgoing(sql, actor, note), rows, true),
        ...commentRelations(sql, note, topic, commentsOn(sql, actor, note, { limit: MAX_PAGE_SIZE }), true),
      ];
      return { relations, nextPageToken };
    },
  }),
  route({
    method: "PATCH",
    path: "/api/v1/memos/{id}/relations",
    body: z.object({ relations: RelationsInput.default([]) }),
    reply: Empty,
    handle(call) {
      call.write((transaction) => {
        const note = requireNote(call.sql, call.actor, call.params.id);
        setReferences(transaction, note, call.body.relations);
        updateNote(transaction, note, { updateTime: transaction.now });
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
    handle: (call) => ({
      notes: similarNotes(call.sql, call.actor, readableNote(call)).map((id) => noteRef(call.sql, id)),
    }),
  }),
  route({
    method: "GET",
    path: "/api/v1/memos/{id}/neighbours",
    reply: Neighbourhood,
    handle: (call) => neighbourhood(call.sql, call.actor, readableNote(call)),
  }),
  route({
    method: "POST",
    path: "/api/v1/links:resolve",
    access: "guest",
    body: z.object({
      targets: z.array(z.string().max(MAX_QUERY_LENGTH)).max(MAX_PAGE_SIZE),
      /** The user in whose note the links stand, if that is not the caller. */
      creator: z.string().optional(),
    }),
    reply: Resolved,
    handle({ sql, actor, body }) {
      const authorId = body.creator ? (findUser(sql, idOf(body.creator))?.id ?? 0) : actor.id;
      const found = body.targets.map((target) => follow(sql, actor, authorId, linkKey(target)));
      return { names: found.map((note) => (note ? noteName(note.uid) : "")) };
    },
  }),
  route({
    method: "GET",
    path: "/api/v1/links:suggest",
    query: z.object({ q: z.string().max(MAX_QUERY_LENGTH).default("") }),
    reply: TargetList,
    handle: async (call) => ({ notes: await linkTargets(call, call.query.q) }),
  }),
];
