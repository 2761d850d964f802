import { FileQuestion, LockKeyhole, Trash2 } from "lucide-preact";
import { isIdLink } from "../../../../worker/contract/markdown/wiki-links.ts";
import { t } from "../../../locales/i18n.ts";
import { HighlightedText } from "../../../notes/markdown/HighlightedText.tsx";
import { colorOf, labelOf } from "../../../notes/model/label.ts";
import { noteHref } from "../../../ui/href.ts";
import type { Point } from "../canvas/camera.ts";
import type { Arrow, Box } from "./graph.ts";
import { BOX, type Curve } from "./layout.ts";

export const pinnedAt = ({ x, y }: Point) => ({ left: `${x}px`, top: `${y}px` });

export const boxStyle = ({ at, note }: Box) => ({
  ...pinnedAt(at),
  width: `${BOX.width}px`,
  height: `${BOX.height}px`,
  "--note-color": note && colorOf(note),
});

export const isThere = ({ note }: Box) => !!note && note.state !== "DELETED";
export const titleOf = ({ note, text }: Box) => (note ? labelOf(note) : isIdLink(text) ? t("A deleted note") : text);

export function BoxFace({ box, terms }: { box: Box; terms?: string[] }) {
  const { note } = box;
  const state = !note ? t("Not found") : note.state === "DELETED" && t("In the trash");
  return (
    <>
      {!note ? <FileQuestion /> : state ? <Trash2 /> : note.locked && <LockKeyhole />}
      <span class="relation-title" dir="auto">
        <span class={state ? "clip" : undefined}>
          <HighlightedText text={titleOf(box)} terms={terms} />
        </span>{" "}
        {state && <span class="hint">{state}</span>}
      </span>
    </>
  );
}

export const Curves = ({ curves, isDraft }: { curves: Curve[]; isDraft?: boolean }) => (
  <svg class={isDraft ? "relation-lines draft" : "relation-lines"} aria-hidden="true">
    <path d={curves.map(({ path, head }) => path + head).join("")} />
  </svg>
);

export const describeArrow = ({ from, to, relation }: Arrow) =>
  t("{relation}: from “{source}” to “{target}”", {
    relation: relation.key,
    source: titleOf(from),
    target: titleOf(to),
  });

export const keyOfArrow = ({ from, relation }: Arrow) => `${from.key} ${relation.name}`;

export const PlainLabel = ({ arrow }: { arrow: Arrow }) => (
  <span class="relation-label" role="img" aria-label={describeArrow(arrow)} style={pinnedAt(arrow.middle)}>
    <bdi class="clip">{arrow.relation.key}</bdi>
  </span>
);

/** The map for someone who may not change it: its boxes are links. */
export const PlainGraph = ({ boxes, arrows, terms }: { boxes: Box[]; arrows: Arrow[]; terms?: string[] }) => (
  <>
    <Curves curves={arrows} />
    {boxes.map((box) => (
      <div key={box.key} class="relation-box" data-gone={!isThere(box) || undefined} style={boxStyle(box)}>
        <a class="relation-face" href={box.note && isThere(box) ? noteHref(box.note.name) : undefined}>
          <BoxFace box={box} terms={terms} />
        </a>
      </div>
    ))}
    {arrows.map((arrow) => (
      <PlainLabel key={keyOfArrow(arrow)} arrow={arrow} />
    ))}
  </>
);
