import { z } from "zod";
import { PageQuery, Time } from "./wire.ts";

/** A note's text as it was before an edit. `createTime` is when that text was last changed. */
export const Revision = z.object({ name: z.string(), title: z.string(), content: z.string(), createTime: Time });
export type Revision = z.infer<typeof Revision>;

/** What a list of versions shows. */
export const RevisionSummary = Revision.omit({ content: true }).extend({
  /** The start of its words. */
  snippet: z.string(),
  /** Of its content, in UTF-16 units. */
  length: z.number(),
  /** Only if it is a drawing. */
  elementCount: z.number().optional(),
});
export type RevisionSummary = z.infer<typeof RevisionSummary>;

export const RevisionListQuery = PageQuery.extend({ view: z.enum(["FULL", "SUMMARY"]).optional() });
export type RevisionListQuery = z.infer<typeof RevisionListQuery>;

export const RevisionPage = z.object({
  revisions: z.array(z.union([Revision, RevisionSummary])),
  nextPageToken: z.string(),
});
export type RevisionPage = z.infer<typeof RevisionPage>;
