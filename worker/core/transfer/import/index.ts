import type { Feature } from "../../kernel/feature.ts";
import { on } from "../../kernel/store/hooks.ts";
import { wipingCopies } from "../../model/content/wipe.ts";
import { importJob } from "./job.ts";
import { importRoutes } from "./routes.ts";
import { removeSpentCopies } from "./source-copy.ts";

export const importFeature: Feature = {
  routes: importRoutes,
  jobs: [importJob],
  cleanups: [(services) => removeSpentCopies(services).then(() => false)],
  hooks: [on(wipingCopies, removeSpentCopies)],
};
