import { narrower } from "../../../contract/notes.ts";
import { pageById } from "../../kernel/http/paging.ts";
import { route } from "../../kernel/http/route.ts";
import { commentsOn } from "../../model/notes/comments.ts";
import { readableNote } from "../../model/notes/in-path.ts";
import { noteByUid } from "../../model/notes/rows.ts";
import { fittingIds } from "../../model/notes/sizes.ts";
import { presentNotes, replyWithNote } from "../../model/present/note.ts";
import { protectedWithItsNote } from "../../model/write/content/protect.ts";
import { finishNewNote } from "../../model/write/submit.ts";
import { addNote } from "../notes/input.ts";
import { prepareInput } from "../notes/prepare-input.ts";
import { audienceOfNewComment } from "./audience.ts";

/** A comment is a note, so the routes of notes read, edit and delete it. */
export const commentRoutes = [
  route("GET memos/{id}/comments", (call) => {
    const { sql, actor, query } = call;
    const note = readableNote(call);
    const { rows, nextPageToken } = pageById(
      query,
      (below, limit) => commentsOn(sql, actor, note, { below, limit }),
      (comments) => fittingIds(sql, comments).length,
    );
    const ids = rows.map(({ id }) => id);
    return { memos: presentNotes(call, actor, ids), nextPageToken };
  }),
  route("POST memos/{id}/comments", async (call) => {
    const { sql, actor, query, body, write } = call;
    await prepareInput(call);
    const uid = write((transaction) => {
      const note = readableNote(call);
      // An answer to a comment joins the same thread.
      const commentOn = note.commentOn ?? note.uid;
      const topic = noteByUid(sql, commentOn) ?? note;
      const isProtected = !!topic.isProtected;
      const audience = audienceOfNewComment(call.platform, actor, topic);
      if (body.protected && !isProtected) throw protectedWithItsNote();
      const comment = addNote(transaction, actor, query.commentId ?? transaction.newId(), {
        ...body,
        protected: isProtected,
        state: "NORMAL",
        commentOn,
        // The note may have become public while the comment was being written. PRIVATE is only a client's default.
        audience: body.visibility === "PROTECTED" ? narrower(audience, "PROTECTED") : audience,
      });
      finishNewNote(transaction, comment.id, body);
      return comment.uid;
    });
    return replyWithNote(call, uid);
  }),
];
