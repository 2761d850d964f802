import { type Call, route } from "../../kernel/http/route.ts";
import { fragment, raw } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { requireEditable } from "../../model/notes/readable-notes.ts";
import { requireAnyNote } from "../../model/notes/rows.ts";
import { replyWithNote } from "../../model/present/note.ts";
import { eraseSomeNotes, trashAlone } from "../../model/trash/subtrees.ts";
import { eraseSomeAttachments } from "../attachments/trash.ts";
import { actOnSubtrees, finishTrashJobs } from "./job.ts";

export const trashRoutes = [
  route("DELETE memos/{id}", async (call) => {
    if (call.earlierResult() !== undefined) await finishTrashJobs(call);
    else if (call.query.erase) await erase(call);
    else await trash(call);
    return {};
  }),
  route("POST memos/{id}:undelete", async (call) => {
    const { sql, actor, params } = call;
    await actOnSubtrees(call, "UNDELETE", () =>
      [requireAnyNote(sql, actor, params.id)].filter(({ state }) => state === "DELETED"),
    );
    return replyWithNote(call, params.id);
  }),
  route("DELETE trash", async (call) => {
    const { platform, store, actor } = call;
    await finishTrashJobs(call);
    // What is deleted from now on was not seen in the trash, and stays, also if this is retried.
    const until = call.write(({ now }) => now);
    const wasSeen = (alias: string) =>
      fragment`${raw(alias)}.delete_time <= ${until} AND +${raw(alias)}.author_id = ${actor.id}`;
    const eraseSome = (transaction: Transaction) =>
      eraseSomeNotes(transaction, wasSeen) || eraseSomeAttachments(transaction, wasSeen("a"));
    while (store.write(eraseSome, { actorId: actor.id })) {
      await platform.giveWay();
      // A folder that is being restored comes back with all that is left of it.
      await finishTrashJobs(call);
    }
    return {};
  }),
];

async function trash(call: Call<"{id}">): Promise<void> {
  const { sql, actor, params } = call;
  const note = requireEditable(sql, actor, params.id);
  if (note.authorId === actor.id) {
    await actOnSubtrees(call, "DELETE", () => [note]);
    return;
  }
  call.write((transaction) => {
    // What is filed below another user's note may be private, so it stays.
    trashAlone(transaction, note);
    return null;
  });
}

async function erase(call: Call<"{id}">): Promise<void> {
  const { sql, store, actor, params } = call;
  const pick = () => [requireAnyNote(sql, actor, params.id)];
  // A commit of its own, so that webhooks can still show the note.
  await actOnSubtrees(call, "DELETE", pick, (work) => store.write(work, { actorId: actor.id }));
  await actOnSubtrees(call, "ERASE", pick);
}
