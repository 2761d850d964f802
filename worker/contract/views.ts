import { z } from "zod";
import { MAX_FILTER_LENGTH } from "./limits.ts";
import { TextInput } from "./wire.ts";

/** A saved search. Memos calls it a shortcut. */
export const View = z.object({ name: z.string(), title: z.string(), filter: z.string() });
export type View = z.infer<typeof View>;

const required = (limit: number) => z.string().trim().min(1, "is required").max(limit).pipe(TextInput);

export const ViewInput = z.object({ title: required(200), filter: required(MAX_FILTER_LENGTH) });
