import { z } from "zod";

/** Long work that runs in slices. */
export const Job = z.object({
  name: z.string(),
  state: z.enum(["RUNNING", "DONE", "FAILED", "CANCELLED", "UNDOING", "UNDONE"]),
  done: z.int(),
  total: z.int(),
  error: z.string(),
});
export type Job = z.infer<typeof Job>;
