import { ApiError } from "../contract/errors.ts";
import { type Capability, DEVICE_CAPABILITIES } from "../contract/instance.ts";
import { admit, assertStillAdmitted } from "./features/auth/admit.ts";
import { profilesFeature } from "./features/auth/index.ts";
import { FEATURES } from "./features/index.ts";
import { finishWipe } from "./features/vault/access.ts";
import type { Feature } from "./kernel/feature.ts";
import type { Route } from "./kernel/http/route.ts";
import { createRouter } from "./kernel/http/router.ts";
import type { Platform } from "./kernel/platform/platform.ts";
import { createServices, doChores, startFeature } from "./kernel/run-features.ts";
import type { Answer, Services } from "./kernel/services.ts";
import type { Store } from "./kernel/store/store.ts";
import { formatOf, migrate } from "./migrations/migrate.ts";
import { keepChecksums } from "./model/checksums/triggers.ts";
import { markDerived, rederive } from "./model/derived/rederive.ts";
import { ensureOwner } from "./model/users/users.ts";
import { backupOf } from "./transfer/backup/backup.ts";
import { backupFeature, backupFolderFeature } from "./transfer/backup/index.ts";
import { exportFeature } from "./transfer/export/index.ts";
import { importFeature } from "./transfer/import/index.ts";
import type { Engine } from "./transfer/sync/device/engine.ts";
import { deviceSyncFeature, relayToServer, syncEngineOf } from "./transfer/sync/device/index.ts";
import { syncFeature } from "./transfer/sync/index.ts";

const COMMON_FEATURES = [...FEATURES, exportFeature, importFeature, backupFeature, syncFeature];

/** What one kind of host adds to the core. A device's bundle leaves the server's out. */
interface Edition {
  capabilities: readonly Capability[];
  features: Feature[];
}

const DEVICE: Edition = {
  capabilities: DEVICE_CAPABILITIES,
  features: [profilesFeature, backupFolderFeature, deviceSyncFeature],
};

export interface App {
  /** `address` is the network address of whoever sent it. */
  fetch(request: Request, address?: string): Promise<Response>;
  routes: Route[];
  services: Services;
  subscribe: Store["subscribe"];
  /** On a device that has a network. */
  sync?: Engine;
  /** For the host's own routes. */
  refusalUnlessAdmin(request: Request): Promise<Response | undefined>;
  /** Does a short slice of background work. The host calls again soon if it gives true. */
  maintain(): Promise<boolean>;
  /** Brings the backup folder up to date, if there is one. The host calls it after changes. */
  backUp(): Promise<void>;
}

/** @throws ApiError if the database is damaged or comes from a newer release. */
export function createApp(platform: Platform, edition = DEVICE): App {
  const features = [...COMMON_FEATURES, ...edition.features];
  const isNew = formatOf(platform.sql) === 0;
  migrate(platform.sql);
  keepChecksums(platform.sql);
  const services = createServices(platform, features, edition.capabilities, (request, sender) =>
    answer(request, sender),
  );
  const { store } = services;
  if (isNew) store.write(markDerived);
  if (!platform.server) ensureOwner(platform.sql, store);
  const routes = features.flatMap((feature) => startFeature(feature, services));
  const middleware = features.flatMap((feature) => feature.middleware ?? []);
  const answer: Answer = createRouter({ routes, middleware, admit, assertStillAdmitted }, services);
  const sync = syncEngineOf(services);
  return {
    fetch: async (request, address) => (await relayToServer(services, request)) ?? answer(request, { address }),
    sync,
    routes,
    services,
    subscribe: store.subscribe,
    refusalUnlessAdmin: (request) =>
      admit(services, request, { access: "admin" }).then(
        () => undefined,
        // A database that is too damaged to say who is an admin must still be rescued.
        (error) => (error instanceof ApiError && !error.reason ? error.toResponse() : undefined),
      ),
    backUp: () =>
      backupOf(services)
        .run()
        .then(() => finishWipe(services)),
    maintain: async () => (await doChores(features, services)) || rederive(services),
  };
}
