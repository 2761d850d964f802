import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Note } from "../../../worker/contract/notes.ts";
import { Button } from "../../ui/Button.tsx";
import { t } from "../../ui/i18n.ts";
import { HighlightedText } from "../markdown/HighlightedText.tsx";
import { Markdown } from "../markdown/Markdown.tsx";
import { excerptAround } from "../search/excerpt.ts";
import { expandedNotes } from "./card-state.ts";

/** A folded card parses no more than this, so that a 5 MB note scrolls by like any other. */
const PREVIEW_LENGTH = 4000;
/** A note has to be clearly taller than the fold, so that "Show more" never reveals a single line. */
const FOLD_FROM_HEIGHT = 480;
const FOLDED_HEIGHT = 320;

export function FoldedBody({ note: { name, content }, terms = [] }: { note: Note; terms?: string[] }) {
  const ref = useRef<HTMLDivElement>(null);
  const [tall, setTall] = useState(false);
  const [matchHidden, setMatchHidden] = useState(false);
  const expanded = expandedNotes.has(name);
  const long = tall || content.length > PREVIEW_LENGTH;
  const folded = long && !expanded;

  useLayoutEffect(() => {
    const body = ref.current?.firstElementChild;
    if (!body) return;
    const measure = () => {
      const { top, height } = body.getBoundingClientRect();
      const match = body.querySelector("mark")?.getBoundingClientRect();
      setTall(height > FOLD_FROM_HEIGHT);
      setMatchHidden(!match || match.bottom - top > FOLDED_HEIGHT * 0.8);
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(body);
    return () => observer.disconnect();
  }, [content, terms.join("\n")]);

  const excerpt = useMemo(
    () => folded && matchHidden && excerptAround(content, terms),
    [content, terms.join("\n"), folded, matchHidden],
  );

  function toggle(): void {
    expandedNotes.toggle(name);
    if (expanded) ref.current?.closest("article")?.scrollIntoView({ block: "start" });
  }

  return (
    <>
      <div ref={ref} class={folded ? "note-fold" : undefined} style={{ maxHeight: folded ? `${FOLDED_HEIGHT}px` : "" }}>
        <Markdown content={expanded ? content : content.slice(0, PREVIEW_LENGTH)} terms={terms} />
      </div>
      {excerpt && (
        <p class="note-excerpt" dir="auto">
          <HighlightedText text={excerpt} terms={terms} />
        </p>
      )}
      {long && (
        <div class="note-more">
          <Button variant="quiet" aria-expanded={expanded} onClick={toggle}>
            {expanded ? t("Show less") : t("Show more")}
          </Button>
        </div>
      )}
    </>
  );
}
