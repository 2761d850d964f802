import { z } from "zod";
import { MessageInfo } from "./stored-message.ts";
import { BooleanParam } from "./wire.ts";

/** Long work that runs in slices. */
export const Job = z.object({
  name: z.string(),
  state: z.enum(["RUNNING", "DONE", "FAILED", "CANCELLED", "UNDOING", "UNDONE"]),
  done: z.int(),
  total: z.int(),
  error: z.string(),
  errorInfo: MessageInfo.optional(),
});
export type Job = z.infer<typeof Job>;

/** With `async`, the reply comes at once, and the job goes on. */
export const JobQuery = z.object({ async: BooleanParam.optional() });
