import type { Feature } from "../../kernel/feature.ts";
import { on } from "../../kernel/store/hooks.ts";
import { createSteadyClock } from "../../kernel/store/steady-clock.ts";
import { afterUnlocking } from "../../model/content/hooks.ts";
import { expiry } from "../../model/replica/expiry.ts";
import { eraseExpired, eraseExpiredWithKey } from "./expiry.ts";
import { trashJob } from "./job.ts";
import { trashRoutes } from "./routes.ts";

export const trashFeature: Feature = {
  routes: trashRoutes,
  jobs: [trashJob],
  chores: [expiry(eraseExpired)],
  hooks: [on(afterUnlocking, ({ service }) => service(createSteadyClock)(eraseExpiredWithKey))],
};
