import { FieldChangeInput } from "../attributes.ts";
import { Job, JobQuery } from "../jobs.ts";
import type { RouteTable } from "./spec.ts";

export const FIELD_ROUTES = {
  "POST memos/{id}/attributes/{attribute}:changeField": {
    query: JobQuery,
    body: FieldChangeInput,
    reply: Job,
  },
  "POST fieldChanges/{id}:undo": {
    query: JobQuery,
    reply: Job,
  },
} satisfies RouteTable;
