import type { z } from "zod";
import { ApiError } from "../../../contract/errors.ts";
import type { Job, JobQuery } from "../../../contract/jobs.ts";
import { message } from "../../../contract/message.ts";
import { decodeMessage } from "../../../contract/stored-message.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { type JobRow, requireJob, setJobState } from "../../kernel/jobs/jobs.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import type { Transaction } from "../../kernel/store/store.ts";

type JobCall = Call<"", z.output<typeof JobQuery>>;

export const jobRoutes = [
  route("GET jobs/{id}", (call) => presentJob(jobInPath(call))),
  route("POST jobs/{id}:cancel", (call) => presentJob(cancelJob(call))),
  route("POST jobs/{id}:undo", async (call) => presentJob(await undoJob(call, refuseImport))),
];

export const jobInPath = ({ sql, actor, params }: Call<"{id}">) => requireJob(sql, actor, params.id);

export function cancelJob(call: Call<"{id}">): JobRow {
  call.write(({ sql }) => {
    const job = jobInPath(call);
    if (job.state === "RUNNING") setJobState(sql, job.id, "CANCELLED");
    return null;
  });
  return jobInPath(call);
}

/** `prepare` runs in the transaction that starts the undo, and may refuse it. */
export async function undoJob(
  call: Call<"{id}", z.output<typeof JobQuery>>,
  prepare: (transaction: Transaction, job: JobRow, platform: Platform) => void,
): Promise<JobRow> {
  call.write((transaction) => {
    const job = jobInPath(call);
    if (job.state === "UNDONE") return null;
    prepare(transaction, job, call.platform);
    setJobState(call.sql, job.id, "UNDOING");
    return null;
  });
  await runJob(call, call.params.id);
  return jobInPath(call);
}

/** Only the route for imports looks at what protected notes link to. */
function refuseImport(_transaction: Transaction, job: JobRow): void {
  if (job.kind === "import") {
    throw new ApiError(
      "invalid",
      message("import.undo-elsewhere", "An import is undone with imports/{id}:undo.", { id: job.uid }),
    );
  }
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
  const errorInfo = error ? decodeMessage(error) : undefined;
  return { name: `jobs/${uid}`, state, done, total, error: errorInfo?.text ?? "", errorInfo };
}
