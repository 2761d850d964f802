import { z } from "zod";
import { Note } from "../../contract/notes.ts";
import { BooleanParam, Empty } from "../../contract/wire.ts";
import { requireEditable } from "../access/notes.ts";
import { route } from "../http/route.ts";
import type { Transaction } from "../store/store.ts";
import { eraseSubtree, restoreSubtree, trashSubtree } from "../tree/trash.ts";
import { replyWithNote } from "./present.ts";
import { requireAnyNote } from "./rows.ts";
import { trashNote } from "./trash.ts";

export const trashRoutes = [
  route({
    method: "DELETE",
    path: "/api/v1/memos/{id}",
    query: z.object({ erase: BooleanParam.optional() }),
    reply: Empty,
    handle({ sql, store, actor, params, query, write, earlierResult }) {
      if (earlierResult() !== undefined) return {};
      const note = (query.erase ? requireAnyNote : requireEditable)(sql, actor, params.id);
      function trash(transaction: Transaction): void {
        // What is filed below another user's note may be private, so it stays.
        if (note.state !== "DELETED") (note.authorId === actor.id ? trashSubtree : trashNote)(transaction, note);
      }
      // A commit of its own, so that webhooks can still show the note.
      if (query.erase) store.write(trash, { actorId: actor.id });
      write((transaction) => {
        if (query.erase) eraseSubtree(transaction, note);
        else trash(transaction);
        return null;
      });
      return {};
    },
  }),
  route({
    method: "POST",
    path: "/api/v1/memos/{id}:undelete",
    reply: Note,
    handle({ sql, actor, params, write }) {
      write((transaction) => {
        restoreSubtree(transaction, requireAnyNote(sql, actor, params.id));
        return null;
      });
      return replyWithNote(sql, actor, params.id);
    },
  }),
];
