import "../scripts.css";
import { useQuery } from "@tanstack/preact-query";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Note } from "../../../../worker/contract/notes.ts";
import type { ScriptSource } from "../../../../worker/contract/scripts.ts";
import { useScriptSource } from "../../../api/scripts.ts";
import { SUMMARY_KEY } from "../../../api/summaries.ts";
import { t } from "../../../locales/i18n.ts";
import { Button } from "../../../ui/Button.tsx";
import { preferences } from "../../../ui/preferences.ts";
import { themeCss } from "../themes.ts";
import { type Bridge, connect } from "./bridge.ts";
import { hungLastTime } from "./starting.ts";

/** Milliseconds for the browser to end a thread that hangs, once its frames are gone. */
const THREAD_END_WAIT = 2000;

/** Draws the widget `name` for the open note. */
export function Widget({ name, note }: { name: string; note: Note }) {
  const { data: script } = useScriptSource(name);
  const [attempt, setAttempt] = useState(0);
  if (note.protected) return <p class="hint">{t("Widgets cannot see protected notes.")}</p>;
  if (!script?.enabled) return null;

  function restart(): void {
    hungLastTime.delete(name);
    setAttempt(attempt + 1);
  }

  return <Box key={`${attempt} ${script.content}`} script={script} note={note} restart={restart} />;
}

function Box({ script, note, restart }: { script: ScriptSource; note: Note; restart(): void }) {
  const [problem, setProblem] = useState<{ message: string; isFatal?: boolean } | undefined>(() =>
    hungLastTime.has(script.name)
      ? { message: t("The widget did not finish starting last time, so it was not started."), isFatal: true }
      : undefined,
  );
  const [bridge, setBridge] = useState<Bridge>();
  const [isWaiting, setWaiting] = useState(false);
  const changeCount = useChangeCount();
  const startCount = useRef(changeCount);

  useEffect(() => bridge?.close, [bridge]);
  useEffect(() => bridge?.showNote(note.name), [bridge, note.etag, JSON.stringify([note.attributes, note.placements])]);
  useEffect(() => bridge?.showLook(), [preferences.value, themeCss.value]);
  useEffect(() => {
    if (changeCount !== startCount.current) bridge?.showChange();
  }, [changeCount]);

  const start = ({ currentTarget }: { currentTarget: HTMLIFrameElement }) =>
    setBridge(
      connect(currentTarget, script.name, script.content, {
        // The first error is the likeliest cause of the others.
        showError: (message) => setProblem((earlier) => earlier ?? { message }),
        startAgain() {
          setWaiting(true);
          setTimeout(restart, THREAD_END_WAIT);
        },
        fail: (message) => setProblem({ message, isFatal: true }),
      }),
    );

  return (
    <div class="widget">
      {!problem?.isFatal && !isWaiting && (
        <iframe src="widget-frame.html" title={script.title || t("Widget")} onLoad={start} />
      )}
      {problem && (
        <div class="widget-problem" role="alert">
          <p class="grow error">{problem.message}</p>
          <Button onClick={restart}>{t("Restart")}</Button>
        </div>
      )}
    </div>
  );
}

/** A summary is read again after every change to a note, so one that counts its readings tells of them. */
let readings = 0;
const useChangeCount = () =>
  useQuery({ queryKey: [SUMMARY_KEY, "changes"], queryFn: () => ++readings, initialData: readings }).data;
