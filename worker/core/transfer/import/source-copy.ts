import { slices } from "../../../contract/slices.ts";
import type { JobContext } from "../../kernel/jobs/jobs.ts";
import type { Stores } from "../../kernel/stores.ts";

/** A copy of the file that is being imported, from which the job resumes if its tab closes. */

const copyName = (jobId: number) => `00${jobId.toString(16)}.import`;

export async function keepCopy({ job, platform, store }: JobContext, file: Blob): Promise<Blob | undefined> {
  const mark = (copy: string) =>
    store.write(({ sql }) => sql.run("UPDATE imports SET copy = ? WHERE job_id = ?", [copy, job.id]));
  mark("STARTED");
  await platform.files.write(copyName(job.id), slices(file));
  mark("WHOLE");
  return platform.files.read(copyName(job.id));
}

export async function readCopy({ job, platform }: JobContext): Promise<Blob | undefined> {
  const isWhole = platform.sql.get("SELECT 1 FROM imports WHERE job_id = ? AND copy = 'WHOLE'", [job.id]);
  return isWhole ? platform.files.read(copyName(job.id)) : undefined;
}

export async function removeSpentCopies({ platform, store }: Stores): Promise<void> {
  const { sql, files } = platform;
  const spent = "SELECT id FROM imports JOIN jobs ON id = job_id WHERE copy IS NOT NULL AND state != 'RUNNING'";
  for (const { id } of sql.all<{ id: number }>(spent)) {
    await files.remove(copyName(id));
    store.write(() => sql.run("UPDATE imports SET copy = NULL WHERE job_id = ?", [id]));
  }
}
