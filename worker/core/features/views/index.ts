import type { Feature } from "../../kernel/feature.ts";
import { on } from "../../kernel/store/hooks.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { accountJoined } from "../../model/replica/hooks.ts";
import { archivedViews } from "./archived.ts";
import { followUserRename } from "./follow-user.ts";
import { viewRoutes } from "./routes.ts";
import { syncedView } from "./synced.ts";
import { eraseView, listViews } from "./views.ts";

export const viewsFeature: Feature = {
  routes: viewRoutes,
  entities: { view: { sync: syncedView, archive: archivedViews, eraseOwnedBy } },
  hooks: [
    on(accountJoined, (transaction, { user, username }) =>
      followUserRename(transaction, user.username, username, user.id),
    ),
  ],
};

function eraseOwnedBy(transaction: Transaction, userId: number): void {
  for (const { uid } of listViews(transaction.sql, userId)) eraseView(transaction, uid);
}
