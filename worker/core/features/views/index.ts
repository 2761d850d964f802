import type { Feature } from "../../kernel/feature.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { archivedViews } from "./archived.ts";
import { viewRoutes } from "./routes.ts";
import { syncedView } from "./synced.ts";
import { eraseView, listViews } from "./views.ts";

export const viewsFeature: Feature = {
  routes: viewRoutes,
  entities: { view: { sync: syncedView, archive: archivedViews, eraseOwnedBy } },
};

function eraseOwnedBy(transaction: Transaction, userId: number): void {
  for (const { uid } of listViews(transaction.sql, userId)) eraseView(transaction, uid);
}
