import "./drawing-screen.css";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Note } from "../../../worker/contract/notes.ts";
import { useNote } from "../../api/notes.ts";
import { mayChange } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { EditSession } from "../../notes/drafts/edit-session.ts";
import { Button } from "../../ui/Button.tsx";
import { closeDialog } from "../../ui/dialogs.ts";
import { releaseKeys } from "../../ui/key-catcher.ts";
import { notStored } from "../../ui/lazy.tsx";
import type { Board } from "./board.ts";
import { isCovered } from "./pictures.ts";

/** Not a modal `<dialog>`, which would put Excalidraw's own dialogs and the app's messages out of reach. */
export function DrawingScreen({ note }: { note: Note }) {
  const session = useMemo(() => EditSession.open(note), []);
  const { data: stored } = useNote(note.name);
  const current = stored && !stored.locked ? stored : note;
  const isWritable = mayChange(current);
  const screen = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLDivElement>(null);
  const board = useRef<Board>(undefined);
  const [isLoaded, setLoaded] = useState(false);
  // Unknown until the board has tried to show the content.
  const [problem, setProblem] = useState<string>();

  async function finish(): Promise<void> {
    board.current?.flush();
    // After a failure that is on show already, the draft is left to be saved later.
    const hasFailed = !!session.error.value;
    if (hasFailed || (await session.save())) closeDialog();
  }

  useLayoutEffect(() => {
    releaseKeys();
    const uncover = cover(screen.current);
    const open = new AbortController();
    import("./board.ts").then(
      ({ mountBoard }) => {
        if (open.signal.aborted || !canvas.current) return;
        board.current = mountBoard(canvas.current, session, { onProblem: setProblem, onEscape: finish });
        setLoaded(true);
      },
      () => setProblem(notStored()),
    );
    function saveIfHidden(): void {
      board.current?.flush();
      if (document.hidden) session.pause();
    }
    // Captured, so that the last stroke is in its draft before drafts are written.
    for (const type of ["visibilitychange", "pagehide"])
      window.addEventListener(type, saveIfHidden, { signal: open.signal, capture: true });
    return () => {
      open.abort();
      board.current?.close();
      session.close();
      uncover();
    };
  }, []);

  useLayoutEffect(() => board.current?.render(isWritable), [isLoaded, isWritable]);

  useEffect(() => {
    board.current?.flush();
    if (stored) session.notice(stored);
  }, [stored]);

  const error = problem || session.error.value;
  return (
    <div ref={screen} class="drawing-screen" role="dialog" aria-modal aria-label={t("Drawing")} tabIndex={-1}>
      <header class="row">
        <h2 class="clip grow">
          <bdi>{current.title || t("Drawing")}</bdi>
        </h2>
        <span class="hint" role="status">
          {isWritable ? session.status.value === "saved" && t("Saved") : t("Read-only")}
        </span>
        <Button variant="primary" onClick={finish}>
          {t("Done")}
        </Button>
      </header>
      {error && (
        <p class="error" role="alert">
          {error}
        </p>
      )}
      <div ref={canvas} class="drawing-board" dir="ltr" aria-busy={problem === undefined} hidden={!!problem} />
    </div>
  );
}

/** Takes the page behind out of reach. Gives a way to hand it back, with the focus where it was. */
function cover(screen: HTMLElement | null): () => void {
  const focused = document.activeElement;
  const behind = [...(screen?.parentElement?.children ?? [])].filter(
    (other) => other !== screen && !other.matches(".toaster, [inert]"),
  );
  for (const other of behind) other.setAttribute("inert", "");
  screen?.focus();
  isCovered.value = true;
  return () => {
    for (const other of behind) other.removeAttribute("inert");
    if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
    isCovered.value = false;
  };
}
