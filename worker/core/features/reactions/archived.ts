import { z } from "zod";
import { ReactionType } from "../../../contract/instance-settings.ts";
import { formatTime, Id, TimeInput } from "../../../contract/wire.ts";
import { archived } from "../../kernel/entities/archived.ts";
import { addReaction, findReaction, reactionId, reactionIdParts, reactionsBy, removeReaction } from "./reactions.ts";

export const archivedReactions = archived({
  field: "reactions",
  version: 2,
  schema: z.array(z.object({ note: Id, type: ReactionType, createTime: TimeInput })),
  export(sql, userId) {
    return reactionsBy(sql, userId).map(({ noteUid, type, createTime }) => ({
      note: noteUid,
      type,
      createTime: formatTime(createTime),
    }));
  },
  import({ transaction, userId, findNote, remember }, reactions) {
    for (const { note, type, createTime } of reactions) {
      const noteId = findNote(note);
      if (noteId === undefined) continue;
      const added = addReaction(transaction, { noteId, userId, type, createTime });
      if (added) remember(reactionId(added));
    }
  },
  undo(transaction, { id }) {
    const reaction = findReaction(transaction.sql, reactionIdParts(id));
    if (reaction) removeReaction(transaction, reaction);
  },
});
