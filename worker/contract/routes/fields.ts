import { FieldChangeInput } from "../attributes.ts";
import { Job, JobQuery } from "../jobs.ts";
import type { RouteTable } from "./spec.ts";

export const FIELD_ROUTES = {
  "POST memos/{id}/attributes/{attribute}:changeField": {
    description:
      "Starts a [job](docs/contributors/api.md#jobs) that changes a `field:` label, along with the values, " +
      "settings and searches that name the field.",
    query: JobQuery,
    body: FieldChangeInput,
    reply: Job,
  },
  "POST fieldChanges/{id}:undo": {
    description: "Undoes the job with this id that changed a field, in protected notes too.",
    query: JobQuery,
    reply: Job,
  },
} satisfies RouteTable;
