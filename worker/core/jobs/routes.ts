import { z } from "zod";
import { Job } from "../../contract/jobs.ts";
import { BooleanParam } from "../../contract/wire.ts";
import { type Call, route } from "../http/route.ts";
import { type JobRow, requireJob, setJobState } from "./jobs.ts";

/** With `async`, the reply comes at once, and the job goes on. */
export const JobQuery = z.object({ async: BooleanParam.optional() });

export const jobRoutes = [
  route({
    method: "GET",
    path: "/api/v1/jobs/{id}",
    reply: Job,
    handle: ({ sql, actor, params }) => presentJob(requireJob(sql, actor, params.id)),
  }),
  route({
    method: "POST",
    path: "/api/v1/jobs/{id}:cancel",
    reply: Job,
    frees: true,
    handle({ sql, actor, params, write }) {
      write(() => {
        const job = requireJob(sql, actor, params.id);
        if (job.state === "RUNNING") setJobState(sql, job.id, "CANCELLED");
        return null;
      });
      return presentJob(requireJob(sql, actor, params.id));
    },
  }),
  route({
    method: "POST",
    path: "/api/v1/jobs/{id}:undo",
    query: JobQuery,
    reply: Job,
    handle(call) {
      const { sql, actor, params } = call;
      call.write(() => {
        const job = requireJob(sql, actor, params.id);
        if (job.state !== "UNDONE") setJobState(sql, job.id, "UNDOING");
        return null;
      });
      return replyWithJob(call, params.id);
    },
  }),
];

export async function replyWithJob(
  { sql, actor, jobs, query }: Call<"", z.output<typeof JobQuery>>,
  uid: string,
): Promise<Job> {
  const finished = jobs.run(requireJob(sql, actor, uid).id);
  if (!query.async) await finished;
  return presentJob(requireJob(sql, actor, uid));
}

const presentJob = ({ uid, state, done, total, error }: JobRow): Job => ({
  name: `jobs/${uid}`,
  state,
  done,
  total,
  error,
});
