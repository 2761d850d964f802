import type { Change } from "../../../contract/events.ts";
import type { Feature } from "../../kernel/feature.ts";
import { on } from "../../kernel/store/hooks.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { NoteKey } from "../../model/notes/rows.ts";
import { type NotePart, notePart } from "../../model/present/hooks.ts";
import { erasedWithNote, sharedWithNote } from "../../model/replica/hooks.ts";
import { noteErasing, noteIdChanging } from "../../model/write/hooks.ts";
import { noteEventType } from "../events/hooks.ts";
import { archivedReactions } from "./archived.ts";
import {
  addReaction,
  presentReaction,
  reactionsBy,
  reactionsTo,
  removeReaction,
  shownReactionsTo,
} from "./reactions.ts";
import { reactionRoutes } from "./routes.ts";
import { reactionKeysOf, syncedReaction } from "./synced.ts";

const reactionsInReply: NotePart = {
  existsIf: "EXISTS (SELECT 1 FROM reactions WHERE note_id = n.id)",
  present: (sql, noteId) => ({ reactions: shownReactionsTo(sql, noteId).map(presentReaction) }),
};

export const reactionsFeature: Feature = {
  routes: reactionRoutes,
  entities: { reaction: { sync: syncedReaction, archive: archivedReactions, eraseOwnedBy } },
  hooks: [
    on(erasedWithNote, reactionKeysOf),
    on(sharedWithNote, reactionKeysOf),
    on(notePart, reactionsInReply),
    on(noteErasing, removeAll),
    on(noteIdChanging, followNote),
    on(noteEventType, eventTypeOf),
  ],
};

function eraseOwnedBy(transaction: Transaction, userId: number): void {
  for (const reaction of reactionsBy(transaction.sql, userId)) removeReaction(transaction, reaction);
}

function removeAll(transaction: Transaction, note: NoteKey): void {
  for (const reaction of reactionsTo(transaction.sql, note.id)) removeReaction(transaction, reaction);
}

/** A reaction's id is made from that of its note. */
function followNote(transaction: Transaction, note: NoteKey): () => void {
  const reactions = reactionsTo(transaction.sql, note.id);
  removeAll(transaction, note);
  return () => {
    for (const reaction of reactions) addReaction(transaction, { ...reaction, noteId: note.id });
  };
}

function eventTypeOf({ entity, erased }: Change): string | undefined {
  if (entity !== "reaction") return undefined;
  return erased ? "reaction.deleted" : "reaction.upserted";
}
