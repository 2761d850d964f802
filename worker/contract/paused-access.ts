import { z } from "zod";
import { MAX_PAGE_SIZE } from "./limits.ts";
import { InvitationSecret, Password, Proof } from "./users.ts";
import { Time } from "./wire.ts";

/** Access that is off since a restore or a new password, because it may have been revoked, or added by an intruder. */
export const PausedAccess = z.object({
  name: z.string(),
  /** `SHARING` is the user's shared notes and comments. The last three are for admins. */
  type: z.enum(["TOKEN", "DEVICE", "LINK", "WEBHOOK", "SHARING", "PUBLIC_ACCESS", "SIGN_UP", "MEMBERS"]),
  /** A token's or a device's name, a webhook's address, or the start of a link's note. */
  label: z.string(),
  /** The note of a link. */
  memo: z.string().optional(),
  createTime: Time.optional(),
});
export type PausedAccess = z.infer<typeof PausedAccess>;

export const PausedAccessList = z.object({ pausedAccess: z.array(PausedAccess) });
export type PausedAccessList = z.infer<typeof PausedAccessList>;

/** A new password for a paused account, with an admin's link, or else with the server's code and an admin's name. */
export const ReturnInput = z.object({
  password: Password,
  invitation: InvitationSecret.optional(),
  restoreCode: z.string().max(100).default(""),
  username: z.string().trim().max(200).default(""),
});
export type ReturnInput = z.output<typeof ReturnInput>;

export const ResumeUsersInput = Proof.extend({ usernames: z.array(z.string().max(200)).max(MAX_PAGE_SIZE) });
