import "./relation-map.css";
import { Waypoints } from "lucide-preact";
import { useMemo } from "preact/hooks";
import { mayChange } from "../../../api/session.ts";
import { plural, t } from "../../../locales/i18n.ts";
import type { ViewProps } from "../../../notes/registries.ts";
import { LoadError } from "../../../ui/LoadError.tsx";
import { Canvas } from "../canvas/Canvas.tsx";
import { Still } from "../canvas/Still.tsx";
import { Viewport } from "../canvas/viewport.ts";
import { Blank, Description } from "../parts.tsx";
import { AddButtons, MAX_BOXES } from "./AddButtons.tsx";
import { useBoxNotes } from "./box-notes.ts";
import { arrowsOf, type Box, boxesOf, coveredBy, WHOLE } from "./graph.ts";
import { readMap } from "./lines.ts";
import { MapEditor } from "./MapEditor.tsx";
import { PlainGraph } from "./shapes.tsx";
import { useMapEdits } from "./use-map-edits.ts";

const BOXES_ON_A_CARD = 30;

export function RelationMapView(props: ViewProps) {
  const { note, whole } = props;
  const viewport = useMemo(() => new Viewport(), [note.name]);
  const edits = useMapEdits(note);
  const { boxes: all, rest } = useMemo(() => readMap(edits.content), [edits.content]);
  const lines = useMemo(() => all.slice(0, whole ? MAX_BOXES : BOXES_ON_A_CARD), [all, whole]);
  const { query, notes } = useBoxNotes(note, lines);
  const boxes = useMemo(() => boxesOf(lines, notes), [lines, notes]);
  const editor = { map: note, boxes, edits, viewport };
  const hidden = all.length - lines.length;

  return (
    <div class="visual">
      {lines.length === 0 ? (
        <Blank {...props} icon={Waypoints} state={t("This map has no notes yet.")} next={t("Add notes to it")}>
          <p class="hint">{t("Add two notes, and draw an arrow between them to make a relation.")}</p>
          <div class="chips">
            <AddButtons {...editor} />
          </div>
        </Blank>
      ) : whole && mayChange(note) ? (
        <MapEditor {...editor} />
      ) : (
        <Picture {...props} boxes={boxes} viewport={viewport} />
      )}
      {query.error && <LoadError error={query.error} retry={query.refetch} />}
      {hidden > 0 && (
        <p class="hint">{plural(hidden, "{count} more box is not shown.", "{count} more boxes are not shown.")}</p>
      )}
      <Description {...props} content={rest} />
    </div>
  );
}

function Picture({ note, whole, terms, boxes, viewport }: ViewProps & { boxes: Box[]; viewport: Viewport }) {
  const arrows = useMemo(() => arrowsOf(boxes), [boxes]);
  const area = coveredBy(boxes, arrows);
  const graph = <PlainGraph boxes={boxes} arrows={arrows} terms={terms} />;
  return whole ? (
    <Canvas label={t("Relation map")} viewport={viewport} area={area} {...WHOLE}>
      {graph}
    </Canvas>
  ) : (
    <Still note={note} label={t("Open the relation map")} area={area} {...WHOLE}>
      {graph}
    </Still>
  );
}
