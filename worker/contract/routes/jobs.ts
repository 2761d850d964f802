import { Job, JobQuery } from "../jobs.ts";
import type { RouteTable } from "./spec.ts";

export const JOB_ROUTES = {
  "GET jobs/{id}": {
    description: "Returns the state and progress of a [job](docs/contributors/api.md#jobs).",
    reply: Job,
  },
  "POST jobs/{id}:cancel": {
    description: "Stops a job that is running.",
    reply: Job,
    frees: true,
  },
  "POST jobs/{id}:undo": {
    description: "Undoes a job, which is possible for 7 days. Edits that were made since are kept.",
    query: JobQuery,
    reply: Job,
    frees: true,
  },
} satisfies RouteTable;
