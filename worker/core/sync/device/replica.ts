import type { Services } from "../../services.ts";
import type { Tracker } from "../tracker.ts";

/** A device, as the steps of a round see it. */
export interface Replica extends Pick<Services, "platform" | "store" | "files"> {
  tracker: Tracker;
  /** Its name in versions. */
  device: string;
  /** The row id of the profile that is the account. */
  userId: number;
  /** Milliseconds, as well as the device knows them. */
  serverTime(): number;
}
