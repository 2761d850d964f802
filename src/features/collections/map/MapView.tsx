import type { Map as LeafletMap } from "leaflet";
import { MapPinPlus, Scan, ZoomIn, ZoomOut } from "lucide-preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { MAX_PAGE_SIZE } from "../../../../worker/contract/limits.ts";
import type { Note } from "../../../../worker/contract/notes.ts";
import { useMembers } from "../../../api/tree.ts";
import { hasLockedNotes } from "../../../api/vault-status.ts";
import { plural, t } from "../../../locales/i18n.ts";
import { LockedHint } from "../../../notes/protection/Locked.tsx";
import { Button, IconButton } from "../../../ui/Button.tsx";
import { openDialog } from "../../../ui/dialogs.ts";
import { LoadError } from "../../../ui/LoadError.tsx";
import { LoadMore } from "../../../ui/LoadMore.tsx";
import { onResize } from "../../../ui/resize.ts";
import { narrowed, type ViewProps } from "../collection.ts";
import { isPlaced } from "./clusters.ts";
import { createMap, showAll } from "./create-map.ts";
import { Pins } from "./Pins.tsx";
import { PlaceDialog } from "./PlaceDialog.tsx";
import { Placing } from "./Placing.tsx";
import { Tiles } from "./Tiles.tsx";
import "./map.css";

export function MapView({ members }: ViewProps) {
  const frame = useRef<HTMLElement>(null);
  const [map, setMap] = useState<LeafletMap>();
  const [placing, setPlacing] = useState<Note>();
  const { query, notes: located } = useMembers(narrowed(members, "has:location"), MAX_PAGE_SIZE);
  const notes = useMemo(() => located.filter(isPlaced), [query.data]);
  const isLoaded = query.isSuccess && !query.isPlaceholderData;

  useLayoutEffect(() => {
    if (!frame.current) return;
    const map = createMap(frame.current);
    const stop = onResize(frame.current, () => map.invalidateSize());
    setMap(map);
    return () => {
      stop();
      map.remove();
    };
  }, []);

  // Once for each collection: a note that is placed or moved later must not move the map.
  useLayoutEffect(() => map && showAll(map, notes), [map, isLoaded, members.parent, members.q]);

  // Locking must leave no protected title on the screen.
  useLayoutEffect(() => {
    if (placing?.protected && hasLockedNotes.value) setPlacing(undefined);
  }, [hasLockedNotes.value]);

  const choose = () => openDialog(<PlaceDialog members={members} onPick={setPlacing} />);
  return (
    <>
      {map && <Tiles map={map} isReady={!!query.data} />}
      <div class="row map-tools">
        <Button icon={MapPinPlus} onClick={choose}>
          {t("Place a note")}
        </Button>
        <span class="grow" />
        <IconButton icon={ZoomOut} label={t("Zoom out")} onClick={() => map?.zoomOut()} />
        <IconButton icon={ZoomIn} label={t("Zoom in")} onClick={() => map?.zoomIn()} />
        <IconButton icon={Scan} label={t("Show all pins")} onClick={() => map && showAll(map, notes)} />
      </div>
      {query.error && <LoadError error={query.error} retry={query.refetch} />}
      <div class="map card">
        {map && placing && <Placing map={map} note={placing} onDone={() => setPlacing(undefined)} />}
        <section ref={frame} aria-label={t("Map")} />
        {map && <Pins map={map} notes={notes} parent={members.parent} onMove={setPlacing} />}
        {isLoaded && notes.length === 0 && !query.hasNextPage && !placing && (
          <p class="map-empty">{t("No note here has a place yet. Choose “Place a note” to put one on the map.")}</p>
        )}
      </div>
      {query.hasNextPage && (
        <div class="chips">
          <p class="hint">
            {plural(
              notes.length,
              "The map shows {count} note, and there are more.",
              "The map shows {count} notes, and there are more.",
            )}
          </p>
          <LoadMore query={query} />
        </div>
      )}
      <LockedHint />
    </>
  );
}
