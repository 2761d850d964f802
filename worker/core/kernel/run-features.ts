import type { Capability } from "../../contract/instance.ts";
import { entitiesOf, type Feature, userErasing } from "./feature.ts";
import { createFiles } from "./files/files.ts";
import type { Route } from "./http/route.ts";
import { pruning } from "./jobs/chores.ts";
import { createJobs } from "./jobs/jobs.ts";
import type { Platform } from "./platform/platform.ts";
import type { Answer, Services } from "./services.ts";
import { indexHandlers, on, type Subscription } from "./store/hooks.ts";
import { pruneReceipts } from "./store/receipts.ts";
import { createSteadyClock } from "./store/steady-clock.ts";
import { createStore } from "./store/store.ts";

export function createServices(
  platform: Platform,
  features: Feature[],
  capabilities: readonly Capability[],
  answer: Answer,
): Services {
  const handlersOf = indexHandlers(subscriptionsOf(features));
  const store = createStore(platform, handlersOf);
  const files = createFiles(platform, store);
  const jobKinds = features.flatMap((feature) => feature.jobs ?? []);
  const jobs = createJobs(jobKinds, platform, store, files);
  const created = new Map<unknown, unknown>();

  function service<Service>(create: (services: Services) => Service): Service {
    if (!created.has(create)) created.set(create, create(services));
    return created.get(create) as Service;
  }

  const services: Services = { platform, store, files, jobs, capabilities, handlersOf, answer, service };
  // It has to see every write.
  service(createSteadyClock);
  return services;
}

function subscriptionsOf(features: Feature[]): Subscription[] {
  const subscriptions = features.flatMap((feature) => feature.hooks ?? []);
  for (const [, { eraseOwnedBy }] of entitiesOf(features)) {
    if (eraseOwnedBy) subscriptions.push(on(userErasing, eraseOwnedBy));
  }
  return subscriptions;
}

/** Gives the feature's routes. */
export function startFeature({ start, routes = [] }: Feature, services: Services): Route[] {
  start?.(services);
  return Array.isArray(routes) ? routes : routes(services);
}

/** Stops at the first chore that has more to do, and says whether there was one. */
export async function doChores(features: Feature[], services: Services): Promise<boolean> {
  for (const cleanup of features.flatMap((feature) => feature.cleanups ?? [])) {
    if (await cleanup(services)) return true;
  }
  services.platform.ensureRoom(0);
  await services.jobs.resume();
  for (const chore of [...features.flatMap((feature) => feature.chores ?? []), pruning(pruneReceipts)]) {
    if (await chore(services)) return true;
  }
  return false;
}
