import { type Signal, signal } from "@preact/signals";
import type { Job } from "../../worker/contract/jobs.ts";
import { pause } from "../../worker/contract/pause.ts";
import { call } from "../api/client.ts";
import { t } from "../locales/i18n.ts";
import { Button } from "./Button.tsx";
import { Dialog } from "./Dialog.tsx";
import { closeDialog, dialog, openDialog } from "./dialogs.ts";
import { showError } from "./toasts.ts";

/** A short job ends without delay, and a long one is not slowed by being asked. */
const POLL_INTERVAL = { atFirst: 100, withDialog: 500 };
/** A job that ends sooner needs no dialog. */
const POLLS_BEFORE_DIALOG = 6;

/** Waits for a job to come to rest, showing its progress if it takes a while, and its error if it fails. */
export async function followJob<Kind extends Job>(
  title: string,
  started: Kind,
  showFailure = (job: Kind) => showError(job.error),
): Promise<Kind> {
  const job = signal(started);
  const progress = <Progress title={title} job={job} />;
  try {
    for (let polls = 0; job.value.state === "RUNNING" || job.value.state === "UNDOING"; polls++) {
      if (polls === POLLS_BEFORE_DIALOG && !dialog.value) openDialog(progress);
      await pause(polls < POLLS_BEFORE_DIALOG ? POLL_INTERVAL.atFirst : POLL_INTERVAL.withDialog);
      job.value = await call<Kind>("GET", started.name);
    }
  } finally {
    if (dialog.value === progress) closeDialog();
  }
  if (job.value.error) showFailure(job.value);
  return job.value;
}

/** Starts a job that changes many notes. */
export const startJob = (path: string, body?: object) => call<Job>("POST", path, { params: { async: true }, body });

export const finishJob = (job: Job) => followJob(t("Changing notes"), job);

function Progress({ title, job }: { title: string; job: Signal<Job> }) {
  const { name, state, done, total } = job.value;
  return (
    <Dialog title={title}>
      <progress aria-label={title} value={done} max={total} />
      <div class="row">
        <p class="hint grow">{t("{done} of {total}. You can close this and go on working.", { done, total })}</p>
        {state === "RUNNING" && (
          <Button onClick={() => call("POST", `${name}:cancel`).catch(showError)}>{t("Stop")}</Button>
        )}
      </div>
    </Dialog>
  );
}
