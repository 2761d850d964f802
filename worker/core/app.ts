import { createRouter } from "./http/router.ts";
import { instanceRoutes } from "./instance/routes.ts";
import { rederiveSome } from "./notes/rederive.ts";
import { noteRoutes } from "./notes/routes.ts";
import { eraseExpired } from "./notes/trash.ts";
import type { Platform } from "./platform.ts";
import { searchRoutes } from "./search/routes.ts";
import { storageRoutes } from "./storage/routes.ts";
import { migrate } from "./store/migrate.ts";
import { pruneReceipts } from "./store/receipts.ts";
import { createStore, type Store } from "./store/store.ts";
import { tagRoutes } from "./tags/routes.ts";
import { userRoutes } from "./users/routes.ts";
import { ensureOwner } from "./users/users.ts";

const ROUTES = [...noteRoutes, ...searchRoutes, ...tagRoutes, ...userRoutes, ...instanceRoutes, ...storageRoutes];

/** Each does one short slice of its work and says whether there is more. */
const CHORES = [rederiveSome, eraseExpired, pruneReceipts];

export interface App {
  fetch(request: Request): Promise<Response>;
  subscribe: Store["subscribe"];
  /** Does a short slice of background work. The host calls again soon if it returns true. */
  maintain(): boolean;
}

/** @throws ApiError if the database is damaged or comes from a newer release. */
export function createApp(platform: Platform): App {
  migrate(platform.sql);
  const store = createStore(platform);
  const owner = ensureOwner(platform.sql, store);
  return {
    fetch: createRouter(ROUTES, { platform, store, identify: () => owner }),
    subscribe: store.subscribe,
    maintain() {
      platform.ensureRoom(0);
      return CHORES.some((chore) => store.write(chore));
    },
  };
}
