import { presentableDiff } from "@codemirror/merge";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { plural, t } from "../../locales/i18n.ts";

const CONTEXT = 160;
const MAX_CHANGE_LENGTH = 20_000;
const MAX_CHANGES = 500;

/** The middle of a long passage is left out. */
const shorten = (text: string, keep: number) =>
  text.length > 3 * keep ? `${text.slice(0, keep)}\n⋯\n${text.slice(-keep)}`.toWellFormed() : text;

export function Diff({ before, after }: { before: string; after: string }) {
  const changes = useMemo(() => presentableDiff(before, after, { timeout: 200 }), [before, after]);
  const ref = useRef<HTMLParagraphElement>(null);
  useLayoutEffect(() => {
    ref.current?.querySelector("del, ins")?.scrollIntoView({ block: "nearest" });
  }, [changes]);
  if (changes.length === 0) return <p class="hint">{t("The note reads the same now.")}</p>;
  return (
    <p ref={ref} class="diff" dir="auto">
      {changes
        .slice(0, MAX_CHANGES)
        .map(({ fromA, toA, fromB, toB }, index) => [
          shorten(before.slice(changes[index - 1]?.toA ?? 0, fromA), CONTEXT),
          fromA < toA && <del key={`-${fromA}`}>{shorten(before.slice(fromA, toA), MAX_CHANGE_LENGTH)}</del>,
          fromB < toB && <ins key={`+${fromB}`}>{shorten(after.slice(fromB, toB), MAX_CHANGE_LENGTH)}</ins>,
        ])}
      {changes.length > MAX_CHANGES
        ? `\n${plural(changes.length - MAX_CHANGES, "⋯ and {count} more change", "⋯ and {count} more changes")}`
        : shorten(before.slice(changes.at(-1)?.toA), CONTEXT)}
    </p>
  );
}
