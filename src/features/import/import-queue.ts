import { signal } from "@preact/signals";
import { pause } from "../../../worker/contract/pause.ts";
import type { Import } from "../../../worker/contract/transfer.ts";
import { call } from "../../api/client.ts";
import { isAtWork, refreshImports, sendImport } from "../../api/imports.ts";
import { t } from "../../locales/i18n.ts";
import { BACKUP_HREF } from "../../ui/href.ts";
import { jobError } from "../../ui/jobs.tsx";
import { navigate } from "../../ui/router.ts";
import { showError, showToast } from "../../ui/toasts.ts";
import { outcomeOf } from "./outcome.ts";
import { asImports } from "./picked-files.ts";
import type { PickedFile } from "./tar.ts";

/** A small file is soon done, and each question holds a large one up. */
const POLL_INTERVAL = { first: 200, longest: 2000 };

/** How many picks and drops have not yet reached the worker. */
export const waiting = signal(0);

let queue: Promise<unknown> = Promise.resolve();

/** Imports run one after another, and go on whichever screen is shown. */
export async function importFiles(picked: PickedFile[] | Promise<PickedFile[]>, encoding: string): Promise<void> {
  waiting.value++;
  try {
    const files = await asImports(await picked);
    if (files.length === 0) throw new Error(t("There are no files in that folder."));
    for (const file of files) {
      const sent = queue.then(() => sendImport(file, encoding));
      queue = sent.then((job) => follow(job, file)).catch(showError);
      await sent.catch(() => {});
    }
  } catch (error) {
    showError(error);
  } finally {
    waiting.value--;
  }
}

async function follow(started: Import, file: File): Promise<void> {
  let job = started;
  for (let wait = POLL_INTERVAL.first; isAtWork(job); wait = Math.min(1.5 * wait, POLL_INTERVAL.longest)) {
    await pause(wait);
    job = await call("GET imports/{id}", { name: job.name });
  }
  refreshImports();
  if (job.choices) {
    const user = await (await import("./ChooseUser.tsx")).chooseUser(job.choices);
    return user === undefined ? undefined : follow(await sendImport(file, "", user), file);
  }
  if (location.hash === BACKUP_HREF) return;
  const action = { label: t("Report"), run: () => navigate(BACKUP_HREF) };
  showToast({ message: jobError(job) || outcomeOf(job), isError: !!job.error, action });
}
