import { computed, effect } from "@preact/signals";
import { backupStatus } from "../../api/backup.ts";
import { isPromised, requestPromise } from "../../api/persistence.ts";
import { can, ownsStorage } from "../../api/session.ts";
import { remembered } from "../../ui/remembered.ts";
import { canPickFolder } from "../backup/folder.ts";
import { isInstalledApp, isWebKit, thisBrowser } from "./browser.ts";
import { readPromise, wasRefused } from "./promise.ts";
import { installPrompt, nextStep, type Step } from "./state.ts";

const DAY = 24 * 60 * 60 * 1000;
/** WebKit waits only a week, so there the notice comes back before that. */
const PUT_OFF_DAYS = { webKit: 3, others: 30 };

export const putOffUntil = remembered("safekeeping-put-off", 0);

/** A first note or file makes a change that waits for a backup. */
const hasNotes = computed(() => !!(backupStatus.value?.pendingSince || backupStatus.value?.lastBackupTime));

export function putOff(): void {
  putOffUntil.value = Date.now() + DAY * (isWebKit() ? PUT_OFF_DAYS.webKit : PUT_OFF_DAYS.others);
}

/** Keeps `nextStep` current, and asks for the browser's promise where that disturbs nobody. Returns a way to stop. */
export function watchSafekeeping(): () => void {
  const listening = new AbortController();

  function refresh(): void {
    const mayAsk = hasNotes.value && thisBrowser() !== "firefox";
    (mayAsk ? requestPromise() : readPromise()).catch(console.warn);
  }

  // The focus comes back after the app was installed, or the promise given, in another window.
  for (const type of ["focus", "appinstalled"]) window.addEventListener(type, refresh, listening);
  const stopRefreshing = effect(refresh);
  const stopAdvising = effect(() => {
    nextStep.value = dueStep();
  });
  return () => {
    listening.abort();
    stopRefreshing();
    stopAdvising();
    nextStep.value = undefined;
  };
}

function dueStep(): Step | undefined {
  const backup = backupStatus.value;
  if (!backup || backup.folder || can("LINKED") || Date.now() < putOffUntil.value) return undefined;
  if (!hasNotes.value) return isWebKit() && isInstalledApp() ? "bringNotes" : undefined;
  if (isPromised.value !== false) return undefined;
  if (isWebKit() && !isInstalledApp()) return "moveToApp";
  if (thisBrowser() === "firefox" && !wasRefused.value) return "askBrowser";
  if (installPrompt.value) return "install";
  return canPickFolder() && ownsStorage() ? "chooseFolder" : "backUp";
}
