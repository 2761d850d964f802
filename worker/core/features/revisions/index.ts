import type { Feature } from "../../kernel/feature.ts";
import { chore } from "../../kernel/jobs/chores.ts";
import { on } from "../../kernel/store/hooks.ts";
import { expiry } from "../../model/replica/expiry.ts";
import { deltaBases, erasedWithNote } from "../../model/replica/hooks.ts";
import { splitOldRevisions } from "../../model/revisions/rows.ts";
import { thinRevisions } from "../../model/revisions/thin.ts";
import { revisionRoutes } from "./routes.ts";
import { neighboursOf, revisionKeysOf, syncedRevision } from "./synced.ts";

export const revisionsFeature: Feature = {
  routes: revisionRoutes,
  entities: { revision: { sync: syncedRevision } },
  chores: [expiry(thinRevisions), chore(splitOldRevisions)],
  hooks: [on(erasedWithNote, revisionKeysOf), on(deltaBases, neighboursOf)],
};
