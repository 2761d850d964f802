import { z } from "zod";
import { TextInput, Time } from "./wire.ts";

export const User = z.object({
  name: z.string(),
  role: z.enum(["ADMIN", "USER"]),
  username: z.string(),
  email: z.string(),
  displayName: z.string(),
  avatarUrl: z.string(),
  description: z.string(),
  password: z.literal(""),
  state: z.enum(["NORMAL", "ARCHIVED"]),
  createTime: Time,
  updateTime: Time,
});
export type User = z.infer<typeof User>;

export const ProfileInput = z
  .object({
    displayName: z.string().max(200).pipe(TextInput),
    email: z.union([z.literal(""), z.email({ pattern: z.regexes.unicodeEmail, error: "is not an e-mail address" })]),
    description: z.string().max(2000).pipe(TextInput),
  })
  .partial();

export const CurrentUser = z.object({ user: User });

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
