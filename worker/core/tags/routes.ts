import { z } from "zod";
import { Job } from "../../contract/jobs.ts";
import { TagInput, TagList } from "../../contract/tags.ts";
import { route } from "../http/route.ts";
import { JobQuery, replyWithJob } from "../jobs/routes.ts";
import { needAllNotes } from "../vault/clear.ts";
import { listTags } from "./counts.ts";
import { startRetag } from "./retag.ts";

export const tagRoutes = [
  route({
    method: "GET",
    path: "/api/v1/tags",
    reply: TagList,
    handle({ sql, actor }) {
      needAllNotes(sql);
      return { tags: listTags(sql, actor.id) };
    },
  }),
  route({
    method: "POST",
    path: "/api/v1/tags:rename",
    query: JobQuery,
    body: z.object({ from: TagInput, to: TagInput }),
    reply: Job,
    handle: (call) =>
      replyWithJob(
        call,
        call.write((transaction) => startRetag(transaction, call.actor, call.body)),
      ),
  }),
  route({
    method: "POST",
    path: "/api/v1/tags:remove",
    query: JobQuery,
    body: z.object({ tag: TagInput }),
    reply: Job,
    handle: (call) =>
      replyWithJob(
        call,
        call.write((transaction) => startRetag(transaction, call.actor, { from: call.body.tag })),
      ),
  }),
];
