import { z } from "zod";
import { Time } from "./wire.ts";

/** A note's text as it was before an edit. `createTime` is when that text was last changed. */
export const Revision = z.object({ name: z.string(), title: z.string(), content: z.string(), createTime: Time });
export type Revision = z.infer<typeof Revision>;

export const RevisionPage = z.object({ revisions: z.array(Revision), nextPageToken: z.string() });
export type RevisionPage = z.infer<typeof RevisionPage>;
