import { z } from "zod";
import { MAX_AVATAR_LENGTH, MAX_PASSWORD_LENGTH } from "./limits.ts";
import { message } from "./message.ts";
import { encodeMessage } from "./stored-message.ts";
import { enumInput, Id, TextInput, Time } from "./wire.ts";

const ROLES = ["ADMIN", "USER"] as const;
const USER_STATES = ["NORMAL", "ARCHIVED"] as const;

export const User = z.object({
  name: z.string(),
  /** What `creator_id` is compared with in a filter. */
  creatorId: z.int(),
  role: z.enum(ROLES),
  username: z.string(),
  /** Empty, except to the user and to admins. */
  email: z.string(),
  displayName: z.string(),
  avatarUrl: z.string(),
  description: z.string(),
  password: z.literal(""),
  state: z.enum(USER_STATES),
  /** For admins: the server was restored, and this user has not been let back in. */
  paused: z.boolean().optional(),
  createTime: Time,
  updateTime: Time,
});
export type User = z.infer<typeof User>;

export const Username = Id.regex(/\D/, encodeMessage(message("input.all-digits", "may not be all digits")));
export const Password = z.string().max(MAX_PASSWORD_LENGTH).pipe(TextInput);

export const InvitationSecret = z.string().max(100);

/** The caller's own password, for a request that a credential alone may not make. */
export const Proof = z.object({ currentPassword: Password.optional() });

export const ProfileInput = z
  .object({
    displayName: z.string().max(200).pipe(TextInput),
    email: z.union([
      z.literal(""),
      z.email({
        pattern: z.regexes.unicodeEmail,
        error: encodeMessage(message("input.bad-email", "is not an e-mail address")),
      }),
    ]),
    description: z.string().max(2000).pipe(TextInput),
    /** A `data:` URI. */
    avatarUrl: z
      .string()
      .max(
        MAX_AVATAR_LENGTH,
        encodeMessage(message("input.picture-too-large", "is too large: a picture may have 2 MB")),
      ),
  })
  .partial();

export const UserInput = ProfileInput.extend({
  username: z.string(),
  password: Password,
  // Memos numbers its roles from HOST, which it has since merged into ADMIN.
  role: enumInput(["HOST", ...ROLES], "ROLE_UNSPECIFIED").transform((role) => (role === "HOST" ? "ADMIN" : role)),
  state: enumInput(USER_STATES, "STATE_UNSPECIFIED"),
}).partial();
export type UserInput = z.output<typeof UserInput>;

export const NewUserInput = UserInput.required({ username: true }).extend({
  ...Proof.shape,
  /** For a server's first account. */
  setupCode: z.string().max(100).optional(),
  /** The secret of an invitation. */
  invitation: InvitationSecret.optional(),
});
export type NewUserInput = z.output<typeof NewUserInput>;

export const UserChangeInput = UserInput.extend({
  ...Proof.shape,
  /** With a change of one's own password: access tokens stay valid. */
  keepTokens: z.boolean().optional(),
});

export const CurrentUser = z.object({ user: User });

export const UserList = z.object({ users: z.array(User) });
export type UserList = z.infer<typeof UserList>;

export const UserPage = UserList.extend({ nextPageToken: z.string() });
export type UserPage = z.infer<typeof UserPage>;

export const UserStats = z.object({
  name: z.string(),
  memoTypeStats: z.object({ linkCount: z.int(), codeCount: z.int(), todoCount: z.int(), undoCount: z.int() }),
  // A tag may be named `__proto__`, so this is built with `Object.fromEntries`, never by assignment.
  tagCount: z.record(z.string(), z.int()),
  memoCreatedTimestamps: z.array(Time),
  memoUpdatedTimestamps: z.array(Time),
  pinnedMemos: z.array(z.string()),
  totalMemoCount: z.int(),
});
export type UserStats = z.infer<typeof UserStats>;
