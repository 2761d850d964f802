import { loaded } from "../../../contract/loaded.ts";
import type { Actor } from "../../kernel/actor.ts";
import { insertJob, type JobKind, repeated } from "../../kernel/jobs/jobs.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { ImportParams } from "./params.ts";
import { undoSome } from "./undo.ts";

export const importJob: JobKind = {
  name: "import",
  async *run(context) {
    const { importSlices } = await loaded(import("./run.ts"));
    yield* importSlices(context);
  },
  undo: ({ job }) => repeated((transaction) => undoSome(transaction, job)),
};

export function insertImport(transaction: Transaction, actor: Actor, params: ImportParams) {
  const job = insertJob(transaction, actor, importJob, params);
  transaction.sql.run("INSERT INTO imports (job_id) VALUES (?)", [job.id]);
  return job;
}
