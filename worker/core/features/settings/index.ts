import type { Feature } from "../../kernel/feature.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { archivedSettings } from "./archived.ts";
import { settingRoutes } from "./routes.ts";
import { syncedSetting } from "./synced.ts";

export const settingsFeature: Feature = {
  routes: settingRoutes,
  entities: { setting: { sync: syncedSetting, archive: archivedSettings, eraseOwnedBy } },
};

/** The log needs no entry: every replica erases the settings with their user. */
function eraseOwnedBy({ sql }: Transaction, userId: number): void {
  sql.run("DELETE FROM settings WHERE user_id = ?", [userId]);
}
