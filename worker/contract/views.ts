import { z } from "zod";
import { MAX_FILTER_LENGTH } from "./limits.ts";
import { IS_REQUIRED, TextInput } from "./wire.ts";

/** A list's `orderBy`. Empty is newest first. */
export const VIEW_ORDERS = ["", "create_time asc", "update_time", "relevance"] as const;
export type ViewOrder = (typeof VIEW_ORDERS)[number];

/** A saved search. Memos calls it a shortcut. */
export const View = z.object({
  name: z.string(),
  title: z.string(),
  filter: z.string(),
  orderBy: z.enum(VIEW_ORDERS).optional(),
});
export type View = z.infer<typeof View>;

const required = (limit: number) => z.string().trim().min(1, IS_REQUIRED).max(limit).pipe(TextInput);

export const ViewInput = z.object({
  title: required(200),
  filter: required(MAX_FILTER_LENGTH),
  orderBy: z.enum(VIEW_ORDERS).optional(),
});
