import { z } from "zod";
import { Job } from "../../../contract/jobs.ts";
import { MAX_FILTER_LENGTH, MAX_QUERY_LENGTH } from "../../../contract/limits.ts";
import { RemovalPreview, RenamedSearch, TagInput, TagList } from "../../../contract/tags.ts";
import { BooleanParam } from "../../../contract/wire.ts";
import { route } from "../../kernel/http/route.ts";
import { listTags } from "../../model/derived/tag-counts.ts";
import { JobQuery, replyWithJob } from "../jobs/routes.ts";
import { previewRemoval } from "./preview.ts";
import { leftoversOf, loadFilterRenamer, renameInSearch } from "./rename-in-searches.ts";
import { startRemoval, startRename } from "./retag.ts";

const RenameInput = z.object({ from: TagInput, to: TagInput });

export const tagRoutes = [
  route({
    method: "GET",
    path: "/api/v1/tags",
    reply: TagList,
    handle({ sql, actor }) {
      return { tags: listTags(sql, actor.id) };
    },
  }),
  route({
    method: "POST",
    path: "/api/v1/tags:rename",
    query: JobQuery,
    body: RenameInput,
    reply: Job,
    async handle(call) {
      const renameInFilter = await loadFilterRenamer();
      const uid = call.write((transaction) => startRename(transaction, call.actor, call.body, renameInFilter));
      return replyWithJob(call, uid);
    },
  }),
  route({
    method: "GET",
    path: "/api/v1/tags:previewRename",
    query: RenameInput.extend({
      q: z.string().max(MAX_QUERY_LENGTH).default(""),
      filter: z.string().max(MAX_FILTER_LENGTH).default(""),
    }),
    reply: RenamedSearch,
    async handle({ sql, actor, query }) {
      const renameInFilter = await loadFilterRenamer();
      const leftovers = leftoversOf(sql, actor.id, query.from);
      return { q: renameInSearch(query.q, query, leftovers), filter: renameInFilter(query.filter, query, leftovers) };
    },
  }),
  route({
    method: "POST",
    path: "/api/v1/tags:remove",
    query: JobQuery,
    body: z.object({ tag: TagInput, keepWords: z.boolean().default(true) }),
    reply: Job,
    handle(call) {
      const uid = call.write((transaction) =>
        startRemoval(transaction, call.actor, call.body.tag, call.body.keepWords),
      );
      return replyWithJob(call, uid);
    },
  }),
  route({
    method: "GET",
    path: "/api/v1/tags:previewRemove",
    query: z.object({ tag: TagInput, keepWords: BooleanParam.default(true) }),
    reply: RemovalPreview,
    handle: ({ sql, actor, query }) => previewRemoval(sql, actor.id, query.tag, query.keepWords),
  }),
];
