import { isReadOnly } from "../../../contract/attribute-keys.ts";
import { ApiError } from "../../../contract/errors.ts";
import { idOf, noteName } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import { isMarkdown } from "../../../contract/note-types.ts";
import type { BatchInput } from "../../../contract/notes.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { whyUnreadable } from "../../model/content/access.ts";
import { editAhead } from "../../model/notes/edit-ahead.ts";
import { findNote, type NoteRow, noteById, readBody, requireNote } from "../../model/notes/rows.ts";
import { TEXT_EDITS } from "../../model/notes/text-edits.ts";
import { attributesOf } from "../../model/present/attributes.ts";
import { replyWithNote } from "../../model/present/note.ts";
import { requireWritable } from "../../model/write/attributes.ts";
import { updateNote } from "../../model/write/notes.ts";
import { actOnSubtrees } from "../trash/job.ts";

/** Edits that are made on the stored text, so that they cannot conflict with an editor. */
export const editRoutes = [
  route("POST memos/{id}:setTask", async (call) => {
    const { sql, actor, params, body, write } = call;
    const edit = await editAhead(call, findNote(sql, actor, params.id)?.id, TEXT_EDITS, "setTask", body, body.checked);
    write((transaction) => {
      const note = requireNote(sql, actor, params.id);
      requireWritable(sql, note);
      const content = edit(readBody(sql, note.id).content);
      if (content === undefined)
        throw new ApiError("conflict", message("task.not-found", "This task is no longer in the note."));
      updateNote(transaction, note, { content });
      return null;
    });
    return replyWithNote(call, params.id);
  }),
  route("POST memos:batch", async (call) => {
    const { body } = call;
    const uids = [...new Set(body.names.map(idOf))];
    if ("tag" in body) return { names: await retag(call, uids, body) };
    if (body.action === "DELETE" || body.action === "UNDELETE" || body.action === "REDELETE")
      return { names: await trashOrRestore(call, uids, body.action) };
    const state = body.action === "ARCHIVE" ? "ARCHIVED" : "NORMAL";
    return { names: changeEach(call, uids, (transaction, note) => updateNote(transaction, note, { state })) };
  }),
];

async function trashOrRestore(
  call: Call<"">,
  uids: string[],
  action: "DELETE" | "UNDELETE" | "REDELETE",
): Promise<string[]> {
  const isAffected = (note: NoteRow) => (note.state === "DELETED") === (action === "UNDELETE");
  const pick = () => uids.flatMap((uid) => findNote(call.sql, call.actor, uid) ?? []).filter(isAffected);
  return (await actOnSubtrees(call, action, pick)).map(noteName);
}

async function retag(call: Call<"">, uids: string[], batch: Extract<BatchInput, { tag: string }>): Promise<string[]> {
  const { sql, actor } = call;
  const editName = batch.action === "ADD_TAG" ? "addTagReversibly" : "removeTag";
  const edits = new Map<string, (content: string) => string>();
  for (const uid of uids)
    edits.set(uid, await editAhead(call, findNote(sql, actor, uid)?.id, TEXT_EDITS, editName, batch.tag));
  return changeEach(call, uids, (transaction, note) => {
    const { type, content } = readBody(sql, note.id);
    if (whyUnreadable(sql, note) || !isMarkdown(type) || isReadOnly({ attributes: attributesOf(sql, note) })) return;
    updateNote(transaction, note, { content: edits.get(note.uid)?.(content) });
  });
}

/** Leaves out the notes in the trash, and gives the names of those that changed. */
function changeEach(
  { sql, actor, write }: Call<"">,
  uids: string[],
  change: (transaction: Transaction, note: NoteRow) => void,
): string[] {
  return write((transaction) => {
    const names: string[] = [];
    for (const uid of uids) {
      const note = findNote(sql, actor, uid);
      if (!note || note.state === "DELETED") continue;
      change(transaction, note);
      if (noteById(sql, note.id).clock !== note.clock) names.push(noteName(uid));
    }
    return names;
  });
}
