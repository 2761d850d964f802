import { QueryObserver, type QueryObserverResult } from "@tanstack/preact-query";
import type { Script, ScriptList } from "../../../worker/contract/scripts.ts";
import { queryClient } from "../../api/cache.ts";
import { postRunDue, refreshScripts, SCRIPTS } from "../../api/scripts.ts";
import { t, tMessage } from "../../locales/i18n.ts";
import { noteHref } from "../../ui/href.ts";
import { navigate } from "../../ui/router.ts";
import { showToast } from "../../ui/toasts.ts";
import { keepRun, tellFailure } from "./run-script.ts";
import { activeScripts, isSafeMode, SCRIPTS_HREF, scripts } from "./state.ts";

/** Timers stand still while a device sleeps, so a long wait is made of short ones. */
const LONGEST_WAIT = 60_000;
/** After a round that ran nothing: another tab's round is under way, or the storage is full. */
const BACK_OFF = 2000;

/** Follows the list of scripts, applies the themes, and starts the runs that fall due. Returns a way to stop. */
export function watchScripts(): () => void {
  let timer: number | undefined;
  let seenAt = 0;
  let notBefore = 0;
  let hasThemes = false;

  async function runDue(): Promise<void> {
    notBefore = Date.now() + BACK_OFF;
    const { runs } = await postRunDue().catch(() => ({ runs: [] }));
    if (runs.length > 0) {
      notBefore = 0;
      // Of many runs of one script, a failure is the one to keep.
      const telling = new Map(
        runs.toSorted((a, b) => Number(!!a.error) - Number(!!b.error)).map((run) => [run.name, run]),
      );
      for (const run of telling.values()) {
        const error = run.errorInfo && tMessage(run.errorInfo);
        keepRun(run.name, { ...run, error });
        if (error !== undefined) tellFailure(run, error);
      }
    }
    await refreshScripts();
  }

  function wakeAt(time: number): void {
    clearTimeout(timer);
    const wait = Math.max(time, notBefore) - Date.now();
    timer = wait > LONGEST_WAIT ? setTimeout(wakeAt, LONGEST_WAIT, time) : setTimeout(runDue, wait);
  }

  function follow({ data, dataUpdatedAt }: QueryObserverResult<ScriptList>): void {
    if (!data || dataUpdatedAt === seenAt) return;
    seenAt = dataUpdatedAt;
    for (const script of data.scripts) if (script.changed && wasEnabled(script)) tellChanged(script);
    if (JSON.stringify(data.scripts) !== JSON.stringify(scripts.peek())) scripts.value = data.scripts;
    if (data.dueIn === undefined || isSafeMode) clearTimeout(timer);
    else wakeAt(Date.now() + data.dueIn);
    const themes = activeScripts("THEME");
    hasThemes ||= themes.length > 0;
    if (hasThemes) import("./themes.ts").then(({ applyThemes }) => applyThemes(themes)).catch(console.warn);
  }

  const observer = new QueryObserver(queryClient, SCRIPTS);
  const stop = observer.subscribe(follow);
  follow(observer.getCurrentResult());

  if (isSafeMode) {
    const action = { label: t("Manage"), run: () => navigate(SCRIPTS_HREF) };
    showToast({ message: t("Safe mode: scripts, widgets and themes are off."), stays: true, action });
  }
  return () => {
    stop();
    clearTimeout(timer);
  };
}

const wasEnabled = ({ name }: Script) => scripts.peek().some((known) => known.name === name && known.enabled);

const tellChanged = ({ name, title }: Script) =>
  showToast({
    message: t("“{title}” was changed, and is off until you enable it.", { title }),
    stays: true,
    action: { label: t("Review"), run: () => navigate(noteHref(name)) },
  });
