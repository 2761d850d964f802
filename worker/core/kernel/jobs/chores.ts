import type { Services } from "../services.ts";
import { createSteadyClock } from "../store/steady-clock.ts";
import type { Step } from "../store/step.ts";

/** Does a short slice of background work, and says whether there is more. */
export type Chore = (services: Services) => boolean | Promise<boolean>;

export const chore =
  (step: Step): Chore =>
  ({ store }) =>
    store.write(step);

/** A chore that discards what is old. Its `now` leaves out the clock's recent jumps. */
export const pruning =
  (step: Step): Chore =>
  ({ store, service }) =>
    store.write(service(createSteadyClock)(step));
