import { presentableDiff } from "@codemirror/merge";
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import { readScene } from "../../../worker/contract/drawing/scene.ts";
import type { Conflict, SettleInput } from "../../../worker/contract/sync.ts";
import { t } from "../../locales/i18n.ts";
import { formatMoment } from "../../ui/dates.ts";
import { Picture } from "../drawing/Picture.tsx";

export type Choice = SettleInput["choices"][number];

interface OverlapProps {
  conflict: Conflict;
  /** Where the first and the second edit were made. */
  origins?: { first: string; second: string };
  index: number;
  choice?: Choice;
  onChoose(choice: Choice): void;
}

/** A drawing and a text cannot be joined, so they overlap as wholes. */
const isDrawing = (text: string) => !!text.trim() && !!readScene(text);

/** One passage that both edits changed, with their texts side by side. */
export function Overlap({ conflict, origins, index, choice, onChoose }: OverlapProps) {
  const { field, first = "", second = "", inNote, linesBefore, linesAfter } = conflict.overlaps[index] ?? {};
  const isWhole = isDrawing(first) || isDrawing(second);
  const changes = useMemo(() => (isWhole ? [] : presentableDiff(first, second, { timeout: 200 })), [first, second]);
  const passages = conflict.overlaps.filter(({ field }) => field === "content").length;
  const number = index + 1 - (conflict.overlaps.length - passages);
  const legend =
    field === "title"
      ? t("Title")
      : passages > 1
        ? t("Passage {number} of {passages}", { number, passages })
        : t("Text");

  const detailOf = (side: "first" | "second") =>
    [origins?.[side], formatMoment(new Date(conflict[side].updateTime))].filter(Boolean).join(" · ");
  const option = (value: Choice, label: string, detail?: string, text?: ComponentChildren) => (
    <label class={text ? "overlap-option" : "overlap-option both"}>
      <span class="row">
        <input
          type="radio"
          name={`overlap-${index}`}
          checked={inNote && value === choice}
          onChange={() => onChoose(value)}
        />
        <span class="grow">{label}</span>
      </span>
      {detail && <span class="overlap-origin hint">{detail}</span>}
      {text}
    </label>
  );
  const firstText = <Passage text={first} marks={changes.map(({ fromA, toA }) => [fromA, toA])} />;
  const secondText = <Passage text={second} marks={changes.map(({ fromB, toB }) => [fromB, toB])} />;

  return (
    <fieldset class="overlap" disabled={!inNote}>
      <legend>{legend}</legend>
      <Context text={linesBefore} />
      {option("FIRST", inNote ? t("Keep the first") : t("First"), detailOf("first"), firstText)}
      {option("SECOND", inNote ? t("Keep the second") : t("Second"), detailOf("second"), secondText)}
      <Context text={linesAfter} />
      {inNote ? (
        option("BOTH", isWhole ? t("Leave the note as it is") : t("Keep both"))
      ) : (
        <p class="hint both">{t("This has been edited since, and stays as it is now.")}</p>
      )}
    </fieldset>
  );
}

function Context({ text = "" }: { text?: string }) {
  if (!text.trim()) return null;
  return (
    <p class="overlap-context both" dir="auto">
      {text.replace(/^\n+/, "").trimEnd()}
    </p>
  );
}

function Passage({ text, marks }: { text: string; marks: [from: number, to: number][] }) {
  if (isDrawing(text)) return <Picture content={text} />;
  if (!text.trim()) return <span class="overlap-text hint">{t("Nothing: this edit deleted it.")}</span>;
  return (
    <span class="overlap-text" dir="auto">
      {marks.map(([from, to], index) => [
        text.slice(marks[index - 1]?.[1] ?? 0, from),
        from < to && <mark key={from}>{text.slice(from, to)}</mark>,
      ])}
      {text.slice(marks.at(-1)?.[1])}
    </span>
  );
}
