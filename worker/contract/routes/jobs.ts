import { Job, JobQuery } from "../jobs.ts";
import type { RouteTable } from "./spec.ts";

export const JOB_ROUTES = {
  "GET jobs/{id}": {
    reply: Job,
  },
  "POST jobs/{id}:cancel": {
    reply: Job,
    frees: true,
  },
  "POST jobs/{id}:undo": {
    query: JobQuery,
    reply: Job,
    frees: true,
  },
} satisfies RouteTable;
