import type { z } from "zod";
import { idOf, noteName } from "../../../contract/ids.ts";
import { MAX_PAGE_SIZE } from "../../../contract/limits.ts";
import { linkKey } from "../../../contract/markdown/wiki-links.ts";
import type { PageQuery } from "../../../contract/wire.ts";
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
  route("GET memos/{id}/relations", (call) => {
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
  }),
  route("PATCH memos/{id}/relations", (call) => {
    call.write((transaction) => {
      const note = requireNote(call.sql, call.actor, call.params.id);
      setReferences(transaction, note, call.body.relations);
      updateNote(transaction, note, { updateTime: transaction.now });
      return null;
    });
    return {};
  }),
  route("GET memos/{id}/backlinks", (call) => {
    const { rows, nextPageToken } = backlinks(call);
    return {
      backlinks: rows.map(({ id, context, key }) => ({ ...noteRef(call.sql, id), context, key })),
      nextPageToken,
    };
  }),
  route("GET memos/{id}/similar", (call) => ({
    notes: similarNotes(call.sql, call.actor, readableNote(call)).map((id) => noteRef(call.sql, id)),
  })),
  route("GET memos/{id}/neighbours", (call) => neighbourhood(call.sql, call.actor, readableNote(call))),
  route("POST links:resolve", ({ sql, actor, body }) => {
    const authorId = body.creator ? (findUser(sql, idOf(body.creator))?.id ?? 0) : actor.id;
    const found = body.targets.map((target) => follow(sql, actor, authorId, linkKey(target)));
    return { names: found.map((note) => (note ? noteName(note.uid) : "")) };
  }),
  route("GET links:suggest", async (call) => ({ notes: await linkTargets(call, call.query.q) })),
];
