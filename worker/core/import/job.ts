import { type JobKind, repeated } from "../jobs/jobs.ts";
import { undoSome } from "./undo.ts";

export interface ImportParams {
  filename: string;
  /** Of a loose file, in Unix seconds. */
  modified?: number;
  timeZone?: string;
  encoding?: string;
}

export const importJob: JobKind = {
  name: "import",
  async *run(context) {
    yield* (await import("./run.ts")).importSlices(context);
  },
  undo: ({ job }) => repeated((transaction) => undoSome(transaction, job)),
};
