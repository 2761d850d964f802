import { type Map as LeafletMap, popup } from "leaflet";
import { render } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Note } from "../../../../worker/contract/notes.ts";
import { plural, t } from "../../../locales/i18n.ts";
import { Button } from "../../../ui/Button.tsx";
import { MemberLink } from "../parts.tsx";
import type { Placed } from "./clusters.ts";
import { boundsOf, MAX_ZOOM, showAll } from "./create-map.ts";
import { mayPlace, placeNote } from "./place-note.ts";
import { type Cluster, spotOf, usePins } from "./use-pins.ts";

const MAX_LISTED = 50;
/** A larger cluster is zoomed into, if that can part it. */
const FEW = 5;

interface PinsProps {
  map: LeafletMap;
  notes: Placed[];
  parent?: string;
  onMove(note: Note): void;
}

/** The pins, and the popup of the one that was pressed. */
export function Pins({ map, notes, parent, onMove }: PinsProps) {
  const [opened, setOpened] = useState<{ names: Set<string>; pin: HTMLElement }>();
  const listed = opened ? notes.filter(({ name }) => opened.names.has(name)) : [];

  usePins(map, notes, (cluster: Cluster, pin) => {
    const bounds = boundsOf(cluster);
    const isOneSpot = map.getZoom() >= MAX_ZOOM || bounds.getNorthEast().equals(bounds.getSouthWest());
    if (cluster.length <= FEW || isOneSpot) return setOpened({ names: new Set(cluster.map(({ name }) => name)), pin });
    map.getContainer().focus({ preventScroll: true });
    showAll(map, cluster, MAX_ZOOM);
  });

  useLayoutEffect(() => {
    const [first] = listed;
    if (!opened || !first) return;
    const content = document.createElement("div");
    const box = popup({ closeButton: false, minWidth: 220, maxWidth: 260, maxHeight: 220, offset: [0, -4] });
    function close(): void {
      (opened?.pin.isConnected ? opened.pin : map.getContainer()).focus({ preventScroll: true });
      setOpened(undefined);
    }
    content.addEventListener("keydown", ({ key }) => key === "Escape" && close());
    render(<Listing notes={listed} parent={parent} onMove={onMove} close={close} />, content);
    box.setLatLng(spotOf(first)).setContent(content).openOn(map);
    box.on("remove", () => setOpened((now) => (now === opened ? undefined : now)));
    content.querySelector("a")?.focus({ preventScroll: true });
    return () => {
      box.off("remove").remove();
      render(null, content);
    };
  }, [opened, listed.map(({ name, etag }) => name + etag).join()]);

  return null;
}

function Listing({ notes, parent, onMove, close }: Omit<PinsProps, "map"> & { close(): void }) {
  const more = notes.length - MAX_LISTED;
  const closing = (act: () => unknown) => () => {
    close();
    act();
  };
  return (
    <ul class="map-listing">
      {notes.slice(0, MAX_LISTED).map((note) => (
        <li key={note.name}>
          <MemberLink note={note} parent={parent} />
          {note.location.placeholder && (
            <p class="hint clip" dir="auto">
              {note.location.placeholder}
            </p>
          )}
          {mayPlace(note) && (
            <div class="map-actions">
              <Button variant="quiet" onClick={closing(() => onMove(note))}>
                {t("Move")}
              </Button>
              <Button variant="quiet" onClick={closing(() => placeNote(note))}>
                {t("Remove from the map")}
              </Button>
            </div>
          )}
        </li>
      ))}
      {more > 0 && <li class="hint">{plural(more, "{count} more note is here.", "{count} more notes are here.")}</li>}
    </ul>
  );
}
