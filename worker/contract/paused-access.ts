import { z } from "zod";
import { Time } from "./wire.ts";

/** A way into an account that is off since the server was restored, because it may have been revoked after the backup. */
export const PausedAccess = z.object({
  name: z.string(),
  type: z.enum(["TOKEN", "DEVICE", "LINK", "WEBHOOK"]),
  /** A token's or a device's name, a webhook's address, or the start of a link's note. */
  label: z.string(),
  /** The note of a link. */
  memo: z.string().optional(),
  createTime: Time,
});
export type PausedAccess = z.infer<typeof PausedAccess>;

export const PausedAccessList = z.object({ pausedAccess: z.array(PausedAccess) });
export type PausedAccessList = z.infer<typeof PausedAccessList>;
