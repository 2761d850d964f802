import { z } from "zod";
import { isReadOnly } from "../../contract/attribute-keys.ts";
import { ApiError } from "../../contract/errors.ts";
import { idOf } from "../../contract/ids.ts";
import { addTag, removeTag } from "../../contract/markdown/edit-tags.ts";
import { setTask } from "../../contract/markdown/edit-tasks.ts";
import { isMarkdown } from "../../contract/note-types.ts";
import { BatchInput, BatchResult, Note } from "../../contract/notes.ts";
import { attributesOf } from "../attributes/present.ts";
import { requireWritable } from "../attributes/write.ts";
import { route } from "../http/route.ts";
import type { Transaction } from "../store/store.ts";
import { restoreSubtree, trashSubtree } from "../tree/trash.ts";
import { obstacleOf } from "../vault/clear.ts";
import { replyWithNote } from "./present.ts";
import { findNote, type NoteRow, noteById, readBody, requireNote } from "./rows.ts";
import { updateNote } from "./write.ts";

/** Edits that are made on the stored text, so that they cannot conflict with an editor. */
export const editRoutes = [
  route({
    method: "POST",
    path: "/api/v1/memos/{id}:setTask",
    body: z.object({ index: z.int().min(0), text: z.string().optional(), checked: z.boolean() }),
    reply: Note,
    handle({ sql, actor, params, body, write }) {
      write((transaction) => {
        const note = requireNote(sql, actor, params.id);
        requireWritable(sql, note);
        const content = setTask(readBody(sql, note.id).content, body, body.checked);
        if (content === undefined) throw new ApiError("conflict", "This task is no longer in the note.");
        updateNote(transaction, note, { content });
        return null;
      });
      return replyWithNote(sql, actor, params.id);
    },
  }),
  route({
    method: "POST",
    path: "/api/v1/memos:batch",
    body: BatchInput,
    reply: BatchResult,
    handle: ({ sql, actor, body, write }) => ({
      names: write((transaction) =>
        body.names.filter((name) => {
          const note = findNote(sql, actor, idOf(name));
          if (note) apply(transaction, note, body);
          return note && noteById(sql, note.id).clock !== note.clock;
        }),
      ),
    }),
  }),
];

function apply(transaction: Transaction, note: NoteRow, batch: BatchInput): void {
  if (batch.action === "UNDELETE") restoreSubtree(transaction, note);
  else if (note.state === "DELETED") return;
  else if (batch.action === "DELETE") trashSubtree(transaction, note);
  else if ("tag" in batch) {
    const edit = batch.action === "ADD_TAG" ? addTag : removeTag;
    const { type, content } = readBody(transaction.sql, note.id);
    if (
      obstacleOf(transaction.sql, note) ||
      !isMarkdown(type) ||
      isReadOnly({ attributes: attributesOf(transaction.sql, note) })
    )
      return;
    updateNote(transaction, note, { content: edit(content, batch.tag) });
  } else updateNote(transaction, note, { state: batch.action === "ARCHIVE" ? "ARCHIVED" : "NORMAL" });
}
