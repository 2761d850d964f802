import type { Archived } from "./entities/archived.ts";
import type { Kind } from "./entities/kind.ts";
import type { Middleware, Route } from "./http/route.ts";
import type { Chore } from "./jobs/chores.ts";
import type { JobKind } from "./jobs/jobs.ts";
import type { Services } from "./services.ts";
import { hook, type Subscription } from "./store/hooks.ts";
import type { Transaction } from "./store/store.ts";

/** All that a feature adds to the core. Its folder's `index.ts` declares this. */
export interface Feature {
  /** A function is called once for each core, after `start`. */
  routes?: Route[] | ((services: Services) => Route[]);
  /** Runs around the handler of every route, also those of other features. */
  middleware?: Middleware;
  /** What it stores, by the name that the change log and sync know it by. */
  entities?: Record<string, EntityDefinition>;
  jobs?: JobKind[];
  chores?: Chore[];
  /** Chores that free space. They run before the others, and also when storage is full. */
  cleanups?: Chore[];
  /** Its part in what lower layers do, such as erasing a note. */
  hooks?: Subscription[];
  /** Runs once, when the database is ready. */
  start?(services: Services): void;
}

/** One kind of thing that a feature stores. Sync, archives and erasing a user loop over these, and name none. */
export interface EntityDefinition {
  sync: Kind;
  /** Left out if the change log has it under its own name and id, and under no other. */
  log?: LogNames;
  /** Left out for what an archive holds with its note, and for what belongs to a server. */
  archive?: Archived;
  /** Erases all of it that a user has. By then the user's notes and files are gone. */
  eraseOwnedBy?: EraseOwned;
}

interface LogNames {
  /** An entry under one of these names has the id `{this entity's id}/{its own}`, and counts as a change of this entity. */
  parts?: string[];
  /** For an entity with no entries: those under `announcedAs` only tell the UI. `select` lists its `uid`, `clock` and `seq`. */
  unlogged?: { announcedAs: string; select: string };
}

type EraseOwned = (transaction: Transaction, userId: number) => void;

/** Each entity's `eraseOwnedBy` handles this. */
export const userErasing = hook<EraseOwned>("userErasing");

/** With their names, in the order of the features. */
export function entitiesOf(features: Feature[]): [name: string, definition: EntityDefinition][] {
  return features.flatMap((feature) => Object.entries(feature.entities ?? {}));
}
