import "./scripts.css";
import { Play, ShieldAlert } from "lucide-preact";
import type { Note } from "../../../worker/contract/notes.ts";
import type { ScriptSource } from "../../../worker/contract/scripts.ts";
import { setEnabled, useScriptSource } from "../../api/scripts.ts";
import { can } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Button } from "../../ui/Button.tsx";
import { SYNC_HREF } from "../../ui/href.ts";
import { lazy } from "../../ui/lazy.tsx";
import { showError } from "../../ui/toasts.ts";
import { Output } from "./Output.tsx";
import { runScript } from "./run-script.ts";
import { RunOptions, UseAs } from "./ScriptOptions.tsx";
import { isSafeMode, kindOfNote, lastRuns } from "./state.ts";
import { whyOff } from "./status.ts";
import { loadsSomething } from "./theme-check.ts";

const Diff = lazy(async () => (await import("../history/Diff.tsx")).Diff);

/** Below code that is, or could be made, a script, a widget or a theme. */
export function ScriptTools({ note }: { note: Note }) {
  const kind = kindOfNote(note);
  if (!can("SCRIPTS")) {
    return (
      kind && (
        <p class="hint">
          {t("Scripts, widgets and themes run only on your devices.")} <a href={SYNC_HREF}>{t("Use offline")}</a>
        </p>
      )
    );
  }
  if (note.protected) return kind && <p class="hint">{t("A protected note cannot run.")}</p>;
  return (
    <section class="script-tools card stack" aria-label={t("Scripting")}>
      {kind !== "SCRIPT" && <UseAs note={note} />}
      {kind && <Controls note={note} />}
    </section>
  );
}

function Controls({ note }: { note: Note }) {
  const { data: script } = useScriptSource(note.name);
  const run = lastRuns.value[note.name];
  if (!script) return null;
  return (
    <>
      {script.enabled ? (
        <div class="row">
          {script.kind === "SCRIPT" && (
            <Button
              variant="primary"
              icon={Play}
              disabled={isSafeMode || run === "running"}
              onClick={() => runScript(note.name)}
            >
              {t("Run")}
            </Button>
          )}
          <span class="grow hint">{isSafeMode ? t("Nothing runs in safe mode.") : t("Enabled on this device")}</span>
          <Button variant="quiet" onClick={() => setEnabled(note.name, false).catch(showError)}>
            {t("Turn off")}
          </Button>
        </div>
      ) : (
        <Review note={note} script={script} />
      )}
      {script.kind === "THEME" && loadsSomething(script.content) && (
        <p class="error" role="alert">
          {t(
            "This theme is not applied, because it would load a file. Use data: addresses, and no @import or image-set().",
          )}
        </p>
      )}
      {run && script.enabled && <Output run={run} />}
      {script.kind === "SCRIPT" && <RunOptions note={note} script={script} />}
    </>
  );
}

/** The etag is that of the text on the screen. */
const Review = ({ note, script }: { note: Note; script: ScriptSource }) => (
  <>
    <div class="script-review">
      <ShieldAlert />
      <p class="grow">
        <strong>{whyOff(script)}</strong>{" "}
        {script.kind === "THEME"
          ? t("A theme can change or hide anything on the screen. Read it first.")
          : t("Enabled code can read and change all your notes, except protected ones. Read it first.")}
      </p>
      <Button variant="primary" onClick={() => setEnabled(note.name, true, note.etag).catch(showError)}>
        {t("Enable")}
      </Button>
    </div>
    {script.enabledContent !== undefined && (
      <details class="script-changes">
        <summary>{t("What has changed")}</summary>
        <Diff before={script.enabledContent} after={script.content} />
      </details>
    )}
  </>
);
