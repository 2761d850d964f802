import { ApiError } from "../../../contract/errors.ts";
import { type Message, message } from "../../../contract/message.ts";
import { decodeMessage } from "../../../contract/stored-message.ts";
import type { Call } from "../http/route.ts";
import { requireJob } from "./jobs.ts";

/** For a job that a request's caller is never told of: its failure is the request's. */
export async function finishJob({ platform, jobs, actor }: Call<"">, uid: string): Promise<void> {
  await jobs.run(requireJob(platform.sql, actor, uid).id);
  const { state, error } = requireJob(platform.sql, actor, uid);
  if (state === "FAILED") throw doneInPart(decodeMessage(error));
}

export const doneInPart = (cause: Message) =>
  new ApiError("precondition", message("job.done-in-part", "This was done only in part. {cause}", { cause }));
