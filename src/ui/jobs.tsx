import { type Signal, signal } from "@preact/signals";
import type { Job } from "../../worker/contract/jobs.ts";
import { pause } from "../../worker/contract/pause.ts";
import { call } from "../api/client.ts";
import { t, tMessage } from "../locales/i18n.ts";
import { Button } from "./Button.tsx";
import { Dialog } from "./Dialog.tsx";
import { closeDialog, dialog, openDialog } from "./dialogs.ts";
import { showError } from "./toasts.ts";

/** A short job ends without delay, and a long one is not slowed by being asked. */
const POLL_INTERVAL = { atFirst: 100, withDialog: 500 };
/** A job that ends sooner needs no dialog. */
const POLLS_BEFORE_DIALOG = 6;

/** The requests for one collection of jobs. */
interface JobRequests<Kind> {
  read(name: string): Promise<Kind>;
  cancel(name: string): Promise<unknown>;
}

const JOBS: JobRequests<Job> = {
  read: (name) => call("GET jobs/{id}", { name }),
  cancel: (name) => call("POST jobs/{id}:cancel", { name }),
};

/** Waits for a job to come to rest, showing its progress if it takes a while, and its error if it fails. */
export async function followJob<Kind extends Job>(
  title: string,
  started: Kind,
  requests: JobRequests<Kind>,
  showFailure = (job: Kind) => showError(jobError(job)),
): Promise<Kind> {
  const job = signal(started);
  const progress = <Progress title={title} job={job} onStop={() => requests.cancel(started.name).catch(showError)} />;
  try {
    for (let polls = 0; job.value.state === "RUNNING" || job.value.state === "UNDOING"; polls++) {
      if (polls === POLLS_BEFORE_DIALOG && !dialog.value) openDialog(progress);
      await pause(polls < POLLS_BEFORE_DIALOG ? POLL_INTERVAL.atFirst : POLL_INTERVAL.withDialog);
      job.value = await requests.read(started.name);
    }
  } finally {
    if (dialog.value === progress) closeDialog();
  }
  if (job.value.error) showFailure(job.value);
  return job.value;
}

/** The query of a request that starts a job for `finishJob`, and does not wait for it. */
export const IN_BACKGROUND = { async: true };

/** Empty unless the job has failed. */
export const jobError = ({ errorInfo }: Job) => (errorInfo ? tMessage(errorInfo) : "");

export const finishJob = (job: Job) => followJob(t("Changing notes"), job, JOBS);

function Progress({ title, job, onStop }: { title: string; job: Signal<Job>; onStop: () => void }) {
  const { state, done, total } = job.value;
  return (
    <Dialog title={title}>
      <progress aria-label={title} value={done} max={total} />
      <div class="row">
        <p class="hint grow">{t("{done} of {total}. You can close this and go on working.", { done, total })}</p>
        {state === "RUNNING" && <Button onClick={onStop}>{t("Stop")}</Button>}
      </div>
    </Dialog>
  );
}
