import { z } from "zod";
import { ApiError } from "../../../contract/errors.ts";
import { Job } from "../../../contract/jobs.ts";
import { BooleanParam } from "../../../contract/wire.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { type JobRow, requireJob, setJobState } from "../../kernel/jobs/jobs.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { clearRoute } from "../../model/content/clear.ts";

/** With `async`, the reply comes at once, and the job goes on. */
export const JobQuery = z.object({ async: BooleanParam.optional() });

type JobCall = Call<"", z.output<typeof JobQuery>>;

export const jobRoutes = routesForJobs("jobs", Job, presentJob);

/** Reading, cancelling and undoing, for a collection of jobs with a form of its own. */
export function routesForJobs<Reply>(
  collection: "jobs" | "imports",
  reply: z.ZodType<Reply>,
  present: (job: JobRow, call: Call<"">) => Reply,
  /** The part of an undo that needs the key to protected notes. */
  beforeUndo?: (transaction: Transaction, job: JobRow, platform: Platform) => void,
) {
  const path = `/api/v1/${collection}/{id}` as const;
  const current = (call: Call<"{id}">) => present(requireJob(call.sql, call.actor, call.params.id), call);
  // What has to be checked before an undo may lie in protected notes.
  const undoRoute = beforeUndo ? clearRoute : route;
  return [
    route({ method: "GET", path, reply, handle: current }),
    route({
      method: "POST",
      path: `${path}:cancel`,
      reply,
      frees: true,
      handle(call) {
        call.write(({ sql }) => {
          const job = requireJob(sql, call.actor, call.params.id);
          if (job.state === "RUNNING") setJobState(sql, job.id, "CANCELLED");
          return null;
        });
        return current(call);
      },
    }),
    undoRoute({
      method: "POST",
      path: `${path}:undo`,
      query: JobQuery,
      reply,
      frees: true,
      async handle(call) {
        call.write((transaction) => {
          const job = requireJob(call.sql, call.actor, call.params.id);
          if (job.state === "UNDONE") return null;
          // Only that route looks at what protected notes link to.
          if (job.kind === "import" && collection !== "imports") {
            throw new ApiError("invalid", `An import is undone with imports/${job.uid}:undo.`);
          }
          beforeUndo?.(transaction, job, call.platform);
          setJobState(call.sql, job.id, "UNDOING");
          return null;
        });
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
