import type { Feature } from "../../kernel/feature.ts";
import { on } from "../../kernel/store/hooks.ts";
import { accountJoined } from "../../model/replica/hooks.ts";
import { renameJournal } from "./rename.ts";
import { journalRoutes } from "./routes.ts";

export const journalFeature: Feature = {
  routes: journalRoutes,
  hooks: [
    on(accountJoined, (transaction, { user, username, digest }) => renameJournal(transaction, user, username, digest)),
  ],
};
