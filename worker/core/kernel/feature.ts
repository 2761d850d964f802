import type { Kind } from "./entities/kind.ts";
import type { Middleware, Route } from "./http/route.ts";
import type { Chore } from "./jobs/chores.ts";
import type { JobKind } from "./jobs/jobs.ts";
import type { Services } from "./services.ts";
import type { Subscription } from "./store/hooks.ts";

/** All that a feature adds to the core. Its folder's `index.ts` declares this. */
export interface Feature {
  /** A function is called once for each core, after `start`. */
  routes?: Route[] | ((services: Services) => Route[]);
  /** Runs around the handler of every route, also those of other features. */
  middleware?: Middleware;
  /** What it stores, by the name that sync knows it by. */
  entities?: Record<string, Kind>;
  jobs?: JobKind[];
  chores?: Chore[];
  /** Chores that free space. They run before the others, and also when storage is full. */
  cleanups?: Chore[];
  /** Its part in what lower layers do, such as erasing a note. */
  hooks?: Subscription[];
  /** Runs once, when the database is ready. */
  start?(services: Services): void;
}
