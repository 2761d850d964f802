import type { Feature } from "../../kernel/feature.ts";
import { on } from "../../kernel/store/hooks.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { NoteKey } from "../../model/notes/rows.ts";
import { noteErasing, noteIdChanging } from "../../model/write/hooks.ts";
import { addReaction, reactionsTo, removeReaction } from "./reactions.ts";
import { reactionRoutes } from "./routes.ts";
import { syncedReaction } from "./synced.ts";

export const reactionsFeature: Feature = {
  routes: reactionRoutes,
  entities: { reaction: { sync: syncedReaction } },
  hooks: [on(noteErasing, removeAll), on(noteIdChanging, followNote)],
};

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
