import { z } from "zod";
import { Job } from "../../contract/jobs.ts";
import { BooleanParam } from "../../contract/wire.ts";
import { type Call, route } from "../http/route.ts";
import { type JobRow, requireJob, setJobState } from "./jobs.ts";

/** With `async`, the reply comes at once, and the job goes on. */
export const JobQuery = z.object({ async: BooleanParam.optional() });

type JobCall = Call<"", z.output<typeof JobQuery>>;

export const jobRoutes = routesForJobs("jobs", Job, presentJob);

/** Reading, cancelling and undoing, for a collection of jobs with a form of its own. */
export function routesForJobs<Reply>(
  collection: "jobs" | "imports",
  reply: z.ZodType<Reply>,
  present: (job: JobRow, call: Call<"">) => Reply,
) {
  const path = `/api/v1/${collection}/{id}` as const;
  const current = (call: Call<"{id}">) => present(requireJob(call.sql, call.actor, call.params.id), call);
  const turn = ({ sql, actor, params, write }: Call<"{id}">, to: Job["state"], when: (job: JobRow) => boolean) =>
    write(() => {
      const job = requireJob(sql, actor, params.id);
      if (when(job)) setJobState(sql, job.id, to);
      return null;
    });
  return [
    route({ method: "GET", path, reply, handle: current }),
    route({
      method: "POST",
      path: `${path}:cancel`,
      reply,
      frees: true,
      handle(call) {
        turn(call, "CANCELLED", ({ state }) => state === "RUNNING");
        return current(call);
      },
    }),
    route({
      method: "POST",
      path: `${path}:undo`,
      query: JobQuery,
      reply,
      frees: true,
      async handle(call) {
        turn(call, "UNDOING", ({ state }) => state !== "UNDONE");
        await runJob(call, call.params.id);
        return current(call);
      },
    }),
  ];
}

export async function replyWithJob(call: JobCall, uid: string): Promise<Job> {
  await runJob(call, uid);
  return presentJob(requireJob(call.sql, call.actor, uid));
}

async function runJob({ sql, actor, jobs, query }: JobCall, uid: string): Promise<void> {
  const finished = jobs.run(requireJob(sql, actor, uid).id);
  if (!query.async) await finished;
}

export function presentJob({ uid, state, done, total, error }: JobRow): Job {
  return { name: `jobs/${uid}`, state, done, total, error };
}
