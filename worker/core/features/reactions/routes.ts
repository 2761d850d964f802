import { z } from "zod";
import { ApiError } from "../../../contract/errors.ts";
import { ReactionType } from "../../../contract/instance-settings.ts";
import { Reaction, ReactionList } from "../../../contract/reactions.ts";
import { Empty } from "../../../contract/wire.ts";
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

const PATH = "/api/v1/memos/{id}/reactions";

const notFound = () => new ApiError("notFound", "This reaction was not found.");

export const reactionRoutes = [
  route({
    method: "GET",
    path: PATH,
    access: "reader",
    reply: ReactionList,
    handle: (call) => ({
      reactions: shownReactionsTo(call.sql, readableNote(call).id).map(presentReaction),
      nextPageToken: "",
    }),
  }),
  route({
    method: "POST",
    path: PATH,
    body: z.object({ reaction: z.object({ reactionType: ReactionType }) }),
    reply: Reaction,
    handle(call) {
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
    },
  }),
  route({
    method: "DELETE",
    path: `${PATH}/{reaction}`,
    reply: Empty,
    handle(call) {
      const { sql, actor, params } = call;
      call.write((transaction) => {
        const reaction = reactionsTo(sql, readableNote(call).id).find(({ id }) => String(id) === params.reaction);
        if (!reaction) throw notFound();
        if (reaction.userId !== actor.id && (actor.role !== "ADMIN" || userById(sql, reaction.userId).is_remote)) {
          throw new ApiError("forbidden", "This is someone else's reaction.");
        }
        removeReaction(transaction, reaction);
        return null;
      });
      return {};
    },
  }),
];
