import { useLayoutEffect, useMemo } from "preact/hooks";
import type { Note } from "../../../../worker/contract/notes.ts";
import { t } from "../../../locales/i18n.ts";
import { Button } from "../../../ui/Button.tsx";
import { openDialog } from "../../../ui/dialogs.ts";
import { Canvas } from "../canvas/Canvas.tsx";
import type { Viewport } from "../canvas/viewport.ts";
import { AddButtons } from "./AddButtons.tsx";
import { deleteRelation, RelationDialog } from "./dialogs.tsx";
import { type Arrow, arrowsOf, type Box, coveredBy, WHOLE } from "./graph.ts";
import { curveTo } from "./layout.ts";
import { MovableBox } from "./MovableBox.tsx";
import { Curves, describeArrow, keyOfArrow, PlainLabel, pinnedAt, titleOf } from "./shapes.tsx";
import { mayRelate, useBoxActions } from "./use-box-actions.tsx";
import type { MapEdits } from "./use-map-edits.ts";

interface MapEditorProps {
  map: Note;
  boxes: Box[];
  edits: MapEdits;
  viewport: Viewport;
}

export function MapEditor({ map, boxes, edits, viewport }: MapEditorProps) {
  const { actions, clear, selected, shown, draft } = useBoxActions(boxes, edits, viewport);
  const arrows = useMemo(() => arrowsOf(shown), [shown]);

  useLayoutEffect(() => {
    const tools = viewport.frame.current?.querySelector(".relation-tools");
    if (tools) viewport.reveal(tools);
  }, [selected]);

  function onKeyDown(event: KeyboardEvent): void {
    const key = (event.target as HTMLElement).closest<HTMLElement>(".relation-box")?.dataset.key;
    const box = boxes.find((box) => box.key === key);
    if (event.key === "Escape" && (selected || draft)) {
      (event.target as HTMLElement).closest(".relation-box")?.querySelector("button")?.focus();
      clear();
    } else if (event.key !== "Delete") return;
    // Anywhere else on its page, Delete would delete the map itself.
    else if (box) actions.remove(box);
    event.preventDefault();
  }

  const tools = <AddButtons map={map} boxes={boxes} edits={edits} viewport={viewport} />;
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it listens for the boxes and arrows inside it
    <div
      class="relation-editor"
      data-aiming={!!draft || undefined}
      onKeyDown={onKeyDown}
      onClick={({ target }) => target === viewport.frame.current && clear()}
    >
      <Canvas label={t("Relation map")} viewport={viewport} area={coveredBy(shown, arrows)} tools={tools} {...WHOLE}>
        <Curves curves={arrows} />
        {shown.map((box) => (
          <MovableBox
            key={box.key}
            box={box}
            viewport={viewport}
            actions={actions}
            isSelected={box.key === selected}
            relates={mayRelate(box.note)}
          />
        ))}
        {arrows.map((arrow) => (
          <ArrowLabel key={keyOfArrow(arrow)} arrow={arrow} viewport={viewport} />
        ))}
        {draft?.to && <Curves curves={[curveTo(draft.from.at, draft.to)]} isDraft />}
      </Canvas>
      <div class="relation-hint row">
        <p class="hint grow" role="status">
          {draft
            ? t("Choose the box that the arrow from “{source}” leads to.", { source: titleOf(draft.from) })
            : t("Drag a box to move it. Select it to open it, or to draw an arrow from it.")}
        </p>
        {draft && !draft.to && <Button onClick={clear}>{t("Cancel")}</Button>}
      </div>
    </div>
  );
}

function ArrowLabel({ arrow, viewport }: { arrow: Arrow; viewport: Viewport }) {
  const { relation } = arrow;
  const from = arrow.from.note;
  const to = arrow.to.note;
  // An inherited relation belongs to a template, or to a note above.
  if (!mayRelate(from) || !to || relation.inherited) return <PlainLabel arrow={arrow} />;

  function onKeyDown({ key }: KeyboardEvent): void {
    if (key !== "Delete" || !from) return;
    viewport.frame.current?.focus({ preventScroll: true });
    deleteRelation(from, relation);
  }

  return (
    <button
      type="button"
      class="relation-label"
      aria-label={describeArrow(arrow)}
      style={pinnedAt(arrow.middle)}
      onClick={() => openDialog(<RelationDialog from={from} to={to} relation={relation} />)}
      onKeyDown={onKeyDown}
    >
      <bdi class="clip">{relation.key}</bdi>
    </button>
  );
}
