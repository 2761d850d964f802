import { ChevronLeft, ChevronRight, X } from "lucide-preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { Members } from "../../../api/tree.ts";
import { t } from "../../../locales/i18n.ts";
import { labelOf } from "../../../notes/model/label.ts";
import { IconButton } from "../../../ui/Button.tsx";
import { LoadError } from "../../../ui/LoadError.tsx";
import { Modal } from "../../../ui/Modal.tsx";
import { NoteScope } from "../../visual/parts.tsx";
import { Slide } from "./Slide.tsx";
import { useDeck } from "./use-deck.ts";

const SWIPE_DISTANCE = 50;
/** These do something of their own with a sideways key or swipe. */
const MOVES_SIDEWAYS = "input, textarea, select, audio, video, .canvas-frame";

/** The slides, one at a time, on the whole screen. */
export function Deck({ members, start, onClose }: { members: Members; start: number; onClose(): void }) {
  const { query, note, index, count, isWhole, go, step } = useDeck(members, start);
  const screen = useRef<HTMLDivElement>(null);
  const stage = useRef<HTMLElement>(null);
  const swipe = useRef<PointerEvent>(undefined);
  const forwards = document.dir === "rtl" ? -1 : 1;

  useEffect(() => {
    const element = screen.current;
    // Where the browser refuses, the dialog fills the window all the same.
    element?.requestFullscreen?.().catch(() => {});
    // In full screen the browser keeps Escape for itself.
    const onChange = () => !document.fullscreenElement && onClose();
    element?.addEventListener("fullscreenchange", onChange);
    return () => element?.removeEventListener("fullscreenchange", onChange);
  }, []);

  useLayoutEffect(() => {
    stage.current?.scrollTo(0, 0);
    if (!document.activeElement?.closest(".deck-bar")) stage.current?.focus();
  }, [note?.name]);

  /** While the screen is full, the page behind cannot take the focus back. */
  const close = () => (document.fullscreenElement ? document.exitFullscreen().then(onClose, onClose) : onClose());

  function onKeyDown(event: KeyboardEvent): void {
    // The app's shortcuts would act on the note behind.
    event.stopPropagation();
    const { key, shiftKey, target } = event;
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || !(target instanceof Element))
      return;
    if (key === "Escape") close();
    else if (target.closest("input, textarea, select, audio, video")) return;
    else if (key === "Home" || key === "End") go(key === "Home" ? 0 : Number.POSITIVE_INFINITY);
    else if (key === "ArrowLeft" || key === "ArrowRight") step(key === "ArrowRight" ? forwards : -forwards);
    else if (key === "ArrowUp" || key === "PageUp") readOn(-1);
    else if (key === "ArrowDown" || key === "PageDown") readOn(1);
    else if (key === " " && !target.closest("button, summary")) readOn(shiftKey ? -1 : 1);
    else return;
    event.preventDefault();
  }

  /** A long slide is scrolled through before it is left. */
  function readOn(way: 1 | -1): void {
    const { scrollTop = 0, scrollHeight = 0, clientHeight = 0 } = stage.current ?? {};
    const left = way > 0 ? scrollHeight - clientHeight - scrollTop : scrollTop;
    if (left > 2) stage.current?.scrollBy(0, way * clientHeight * 0.8);
    else step(way);
  }

  function endSwipe({ clientX, clientY, pointerType, isPrimary }: PointerEvent): void {
    const from = swipe.current;
    if (!from || !isPrimary || pointerType === "mouse" || (from.target as Element).closest(MOVES_SIDEWAYS)) return;
    const across = from.clientX - clientX;
    const down = from.clientY - clientY;
    if (Math.abs(across) > Math.max(SWIPE_DISTANCE, Math.abs(down))) step(Math.sign(across) * forwards);
  }

  const numbers = { number: index + 1, count };
  return (
    <Modal label={t("Presentation")} class="deck" onClose={onClose} onKeyDown={onKeyDown}>
      <div ref={screen} class="deck-screen">
        <section
          ref={stage}
          class="deck-stage"
          aria-label={note ? labelOf(note) : t("Presentation")}
          // biome-ignore lint/a11y/noNoninteractiveTabindex: a long slide scrolls
          tabIndex={0}
          onPointerDown={(event) => Object.assign(swipe, { current: event })}
          onPointerUp={endSwipe}
        >
          {query.error && <LoadError error={query.error} retry={query.refetch} />}
          {note && (
            <NoteScope key={note.name} note={note} class="slide">
              <Slide member={note} />
            </NoteScope>
          )}
        </section>
        <div class="deck-bar">
          <IconButton
            icon={ChevronLeft}
            label={t("Previous slide")}
            aria-disabled={index <= 0}
            onClick={() => step(-1)}
          />
          <span role="status">
            {note && (isWhole ? t("{number} of {count}", numbers) : t("{number} of more than {count}", numbers))}
          </span>
          <IconButton
            icon={ChevronRight}
            label={t("Next slide")}
            aria-disabled={isWhole && index >= count - 1}
            onClick={() => step(1)}
          />
          <IconButton icon={X} label={t("End the presentation")} onClick={close} />
        </div>
      </div>
    </Modal>
  );
}
