import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { route } from "../../kernel/http/route.ts";
import { readableNote } from "../../model/notes/in-path.ts";
import { userById } from "../../model/users/users.ts";
import {
  addReaction,
  checkReactionCount,
  presentReaction,
  reactionsTo,
  removeReaction,
  shownReactionsTo,
} from "./reactions.ts";

const notFound = () => new ApiError("notFound", message("reaction.not-found", "This reaction was not found."));

export const reactionRoutes = [
  route("GET memos/{id}/reactions", (call) => ({
    reactions: shownReactionsTo(call.sql, readableNote(call).id).map(presentReaction),
    nextPageToken: "",
  })),
  route("POST memos/{id}/reactions", (call) => {
    const noteId = readableNote(call).id;
    const userId = call.actor.id;
    const type = call.body.reaction.reactionType;
    const own = () => reactionsTo(call.sql, noteId).filter((row) => row.userId === userId);
    call.write((transaction) => {
      addReaction(transaction, { noteId, userId, type });
      checkReactionCount(own().length);
      return null;
    });
    const reaction = own().find((row) => row.type === type);
    if (!reaction) throw notFound();
    return presentReaction(reaction);
  }),
  route("DELETE memos/{id}/reactions/{reaction}", (call) => {
    const { sql, actor, params } = call;
    call.write((transaction) => {
      const reaction = reactionsTo(sql, readableNote(call).id).find(({ id }) => String(id) === params.reaction);
      if (!reaction) throw notFound();
      if (reaction.userId !== actor.id && (actor.role !== "ADMIN" || userById(sql, reaction.userId).is_remote)) {
        throw new ApiError("forbidden", message("reaction.not-yours", "This is someone else's reaction."));
      }
      removeReaction(transaction, reaction);
      return null;
    });
    return {};
  }),
];
