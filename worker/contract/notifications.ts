import { z } from "zod";
import { User } from "./users.ts";
import { Time } from "./wire.ts";

/** `relatedMemo` is the note that `memo` is a comment on, or `""`. */
const Subject = z.object({
  memo: z.string(),
  relatedMemo: z.string(),
  memoSnippet: z.string(),
  relatedMemoSnippet: z.string(),
});

export const Notification = z.object({
  name: z.string(),
  sender: z.string(),
  senderUser: User,
  status: z.enum(["UNREAD", "ARCHIVED"]),
  createTime: Time,
  type: z.enum(["MEMO_COMMENT", "MEMO_MENTION"]),
  memoComment: Subject.optional(),
  memoMention: Subject.optional(),
});
export type Notification = z.infer<typeof Notification>;

export const NotificationPage = z.object({
  notifications: z.array(Notification),
  nextPageToken: z.string(),
  unreadCount: z.int(),
});
export type NotificationPage = z.infer<typeof NotificationPage>;
