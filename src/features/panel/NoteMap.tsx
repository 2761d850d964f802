import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import { Maximize2, Minus, Plus } from "lucide-preact";
import { useMemo, useRef, useState } from "preact/hooks";
import type { Note } from "../../../worker/contract/notes.ts";
import type { Neighbourhood } from "../../../worker/contract/relations.ts";
import { useAbout } from "../../api/tree.ts";
import { t } from "../../locales/i18n.ts";
import { refLabel } from "../../notes/links/NoteLink.tsx";
import { IconButton } from "../../ui/Button.tsx";
import { Dialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { noteHref } from "../../ui/href.ts";
import { LoadError } from "../../ui/LoadError.tsx";

const TICKS = 200;
const LABEL_LENGTH = 15;
/** Half the width and height that are shown, in the map's units, which are about pixels. */
const HALF = { small: [140, 125], large: [390, 260] } as const;
/** A pointer that moves less than this is clicking. */
const SLOP = 4;

export function NoteMap({ note, large }: { note: Note; large?: boolean }) {
  const { data, error, refetch } = useAbout("GET memos/{id}/neighbours", { name: note.name });
  if (error) return <LoadError error={error} retry={refetch} />;
  if (data?.edges.length === 0) return <p class="hint">{t("Link or file this note to see the notes around it.")}</p>;
  const enlarge = () =>
    openDialog(
      <Dialog title={t("Map|of-notes")} wide>
        <NoteMap note={note} large />
      </Dialog>,
    );
  return data ? (
    <Graph
      key={JSON.stringify(data)}
      {...data}
      isWide={!!large && innerWidth > 700}
      onEnlarge={large ? undefined : enlarge}
    />
  ) : null;
}

function arrange({ notes, edges }: Neighbourhood) {
  const nodes = notes.map((note, index) => ({
    ...note,
    x: Number.NaN,
    y: Number.NaN,
    ...(index === 0 && { fx: 0, fy: 0 }),
  }));
  type Node = (typeof nodes)[number];
  const links = edges.map(({ from, to }) => ({ source: from, target: to }));
  forceSimulation(nodes)
    .force(
      "links",
      forceLink<Node, (typeof links)[number]>(links)
        .id(({ name }) => name)
        .distance(75),
    )
    .force("apart", forceManyBody().strength(-160))
    .force("labels", forceCollide(46))
    .force("x", forceX().strength(0.04))
    .force("y", forceY().strength(0.06))
    .stop()
    .tick(TICKS);
  return new Map(nodes.map((node) => [node.name, node]));
}

/** Words stay legible, so what does not fit is reached by moving or zooming. The note in the middle always shows. */
function firstView(points: { x: number; y: number }[], width: number, height: number) {
  function along(values: number[], margin: number, room: number) {
    const least = Math.min(...values);
    const most = Math.max(...values);
    return {
      middle: Math.max(-room / 2, Math.min(room / 2, (least + most) / 2)),
      scale: ((most - least) / 2 + margin) / room,
    };
  }
  const across = along(
    points.map(({ x }) => x),
    50,
    width,
  );
  const down = along(
    points.map(({ y }) => y),
    24,
    height,
  );
  return { x: across.middle, y: down.middle + 6, scale: Math.min(1.35, Math.max(1, across.scale, down.scale)) };
}

/** Notes can be dragged and opened, and the map moved and zoomed. */
function Graph({ isWide, onEnlarge, ...around }: Neighbourhood & { isWide: boolean; onEnlarge?(): void }) {
  const nodes = useMemo(() => arrange(around), []);
  const [width, height] = HALF[isWide ? "large" : "small"];
  const [view, setView] = useState(() => firstView([...nodes.values()], width, height));
  const drag = useRef({ x: 0, y: 0, travelled: 0, node: undefined as { x: number; y: number } | undefined });
  const zoom = (factor: number) => setView({ ...view, scale: Math.min(4, Math.max(0.4, view.scale * factor)) });

  function onPointerMove({
    clientX,
    clientY,
    buttons,
    pointerId,
    currentTarget,
  }: PointerEvent & { currentTarget: SVGSVGElement }): void {
    const { x, y, travelled, node } = drag.current;
    if (!buttons) return;
    drag.current = { x: clientX, y: clientY, node, travelled: travelled + Math.hypot(clientX - x, clientY - y) };
    if (travelled < SLOP) return;
    currentTarget.setPointerCapture(pointerId);
    const unit = (2 * width * view.scale) / currentTarget.clientWidth;
    const dx = (clientX - x) * unit;
    const dy = (clientY - y) * unit;
    if (node) Object.assign(node, { x: node.x + dx, y: node.y + dy });
    setView((view) => (node ? { ...view } : { ...view, x: view.x - dx, y: view.y - dy }));
  }

  return (
    <div class="note-map">
      {/* biome-ignore lint/a11y/useSemanticElements: it has to be an SVG */}
      <svg
        role="group"
        aria-label={t("Nearby notes")}
        viewBox={[
          view.x - width * view.scale,
          view.y - height * view.scale,
          2 * width * view.scale,
          2 * height * view.scale,
        ].join(" ")}
        onPointerDown={({ clientX: x, clientY: y, target }) => {
          const name = (target as Element).closest("a")?.dataset.name;
          drag.current = { x, y, travelled: 0, node: nodes.get(name ?? "") };
        }}
        onPointerMove={onPointerMove}
        onDragStart={(event) => event.preventDefault()}
      >
        {around.edges.map(({ from, to, kind }) => {
          const a = nodes.get(from);
          const b = nodes.get(to);
          return <line key={kind + from + to} class={kind.toLowerCase()} x1={a?.x} y1={a?.y} x2={b?.x} y2={b?.y} />;
        })}
        {[...nodes.values()].map((node, index) => {
          const letters = [...refLabel(node)];
          return (
            <a key={node.name} href={noteHref(node.name)} data-name={node.name} aria-current={index === 0}>
              <title>{refLabel(node)}</title>
              <circle cx={node.x} cy={node.y} r={index === 0 ? 8 : 5.5} />
              <text x={node.x} y={node.y + 19}>
                {letters.length > LABEL_LENGTH ? `${letters.slice(0, LABEL_LENGTH - 1).join("")}…` : letters.join("")}
              </text>
            </a>
          );
        })}
      </svg>
      <div class="row">
        <span class="grow hint">{t("Solid: link. Dashed: tree.")}</span>
        <IconButton icon={Minus} label={t("Zoom out")} onClick={() => zoom(1.3)} />
        <IconButton icon={Plus} label={t("Zoom in")} onClick={() => zoom(1 / 1.3)} />
        {onEnlarge && <IconButton icon={Maximize2} label={t("Enlarge the map")} onClick={onEnlarge} />}
      </div>
    </div>
  );
}
