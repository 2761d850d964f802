import type { Feature } from "../../kernel/feature.ts";
import { on } from "../../kernel/store/hooks.ts";
import { versionErased } from "../../model/revisions/scrub.ts";
import { retagJob } from "./retag.ts";
import { tagRoutes } from "./routes.ts";
import { rebaseTagUndos } from "./undo.ts";

export const tagsFeature: Feature = {
  routes: tagRoutes,
  jobs: [retagJob],
  hooks: [on(versionErased, ({ sql }, noteId) => rebaseTagUndos(sql, noteId))],
};
