import type { Stores } from "../../../kernel/stores.ts";
import type { Tracker } from "../tracker.ts";

/** A device, as the steps of a round see it. */
export interface Replica extends Stores {
  tracker: Tracker;
  /** Its name in versions. */
  device: string;
  /** The row id of the profile that is the account. */
  userId: number;
  /** Milliseconds, as well as the device knows them. */
  serverTime(): number;
}
