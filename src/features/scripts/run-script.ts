import { ApiError, messageOf } from "../../../worker/contract/errors.ts";
import type { Script } from "../../../worker/contract/scripts.ts";
import { postRun } from "../../api/scripts.ts";
import { t } from "../../locales/i18n.ts";
import { EditSession } from "../../notes/drafts/edit-session.ts";
import { noteHref } from "../../ui/href.ts";
import { navigate } from "../../ui/router.ts";
import { showToast } from "../../ui/toasts.ts";
import { lastRuns, type Run } from "./state.ts";

const TOAST_LENGTH = 200;

type Named = Pick<Script, "name" | "title">;

export function keepRun(name: string, run: Run | "running"): void {
  lastRuns.value = { ...lastRuns.value, [name]: run };
}

/** What is being typed is saved first, so that the script reads what the person sees. */
export async function runScript(name: string, params: { note?: string } = {}): Promise<Run> {
  keepRun(name, "running");
  await EditSession.saveAll();
  const run = await postRun(name, params).catch(
    (error): Run => ({ result: null, logs: (error instanceof ApiError && error.logs) || [], error: messageOf(error) }),
  );
  keepRun(name, run);
  return run;
}

/** For a run that starts away from the script's page. A note that it gives is opened. */
export async function runAndTell(script: Named, note?: string): Promise<void> {
  const { result, error } = await runScript(script.name, { note });
  const opened = noteNameOf(result);
  if (error !== undefined) tellFailure(script, error);
  else if (opened) navigate(noteHref(opened));
  else if (typeof result === "string" || typeof result === "number")
    showToast({ message: String(result).slice(0, TOAST_LENGTH).toWellFormed() });
  else showToast({ message: t("“{title}” has run", { title: script.title }), action: showAction(script) });
}

export const tellFailure = (script: Named, cause: string) =>
  showToast({
    message: t("“{title}” failed. {cause}", { title: script.title, cause: cause.slice(0, TOAST_LENGTH) }),
    isError: true,
    action: showAction(script),
  });

const showAction = ({ name }: Named) => ({ label: t("Show"), run: () => navigate(noteHref(name)) });

/** Of a note as the scripts' API gives it. */
export function noteNameOf(value: unknown): string | undefined {
  const name = typeof value === "object" && value && "name" in value && value.name;
  return typeof name === "string" && /^memos\/[\w-]+$/.test(name) ? name : undefined;
}
