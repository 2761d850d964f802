import { divIcon, type LatLngTuple, type Map as LeafletMap, type Marker, marker } from "leaflet";
import { useEffect, useRef } from "preact/hooks";
import { formatNumber, plural } from "../../../locales/i18n.ts";
import { colorOf, labelOf } from "../../../notes/model/label.ts";
import { clustersOf, type Placed } from "./clusters.ts";
import { mayPlace, placeNote } from "./place-note.ts";

export type Cluster = [Placed, ...Placed[]];

const SIZE = 44;
/** With more pins than this in sight, their titles would hide the map. */
const MAX_TITLED = 25;

export const spotOf = ({ location }: Placed): LatLngTuple => [location.latitude, location.longitude];

/** Keeps a pin on the map for each cluster that is in sight, so their number depends on the map's size alone. */
export function usePins(map: LeafletMap, notes: Placed[], onPress: (cluster: Cluster, pin: HTMLElement) => void): void {
  const pins = useRef(new Map<string, Marker>()).current;
  const latest = useRef({ onPress, clusters: new Map<string, Cluster>() }).current;
  latest.onPress = onPress;

  function add(key: string, cluster: Cluster): Marker {
    const [note] = cluster;
    const button = pinFor(cluster);
    // A finger that means to pan would move notes, so it has "Move" in the popup instead.
    const draggable = cluster.length === 1 && mayPlace(note) && matchMedia("(pointer: fine)").matches;
    const icon = divIcon({ html: button, className: "", iconSize: [SIZE, SIZE] });
    const pin = marker(spotOf(note), { icon, keyboard: false, draggable, riseOnHover: true });
    const current = () => latest.clusters.get(key) ?? cluster;
    pin.on("click", () => latest.onPress(current(), button));
    pin.on("dragend", async () => {
      if (!(await placeNote(current()[0], pin.getLatLng()))) pin.setLatLng(spotOf(note));
    });
    return pin.addTo(map);
  }

  useEffect(() => {
    let clustered: { zoom: number; all: Cluster[] } | undefined;
    function draw(): void {
      const zoom = map.getZoom();
      const sight = map.getBounds().pad(0.05);
      if (clustered?.zoom !== zoom)
        clustered = { zoom, all: clustersOf(notes, (note) => map.project(spotOf(note), zoom)) };
      const inSight = clustered.all.filter(([first]) => sight.contains(spotOf(first)));
      latest.clusters = new Map(inSight.map((cluster) => [keyOf(cluster), cluster]));
      for (const [key, pin] of pins) if (!latest.clusters.has(key) && pins.delete(key)) pin.remove();
      for (const [key, cluster] of latest.clusters) if (!pins.has(key)) pins.set(key, add(key, cluster));
      map.getContainer().toggleAttribute("data-titled", pins.size <= MAX_TITLED);
    }
    draw();
    map.on("moveend", draw);
    return () => {
      map.off("moveend", draw);
    };
  }, [map, notes]);
}

/** All that a pin shows. One that stays the same is kept, and with it the focus. */
const keyOf = ([note, ...others]: Cluster) =>
  JSON.stringify([note.name, spotOf(note), labelOf(note), colorOf(note), mayPlace(note), others.length]);

/** An element, because Leaflet would read a string as HTML. */
function pinFor([note, ...others]: Cluster): HTMLElement {
  const title = labelOf(note);
  const button = Object.assign(document.createElement("button"), { type: "button", className: "map-pin" });
  const dot = button.appendChild(document.createElement("span"));
  if (others.length > 0) {
    dot.textContent = formatNumber(others.length + 1);
    button.title = plural(others.length, "{title} and {count} more note", "{title} and {count} more notes", { title });
  } else {
    button.title = title;
    button.style.setProperty("--note-color", colorOf(note) ?? null);
    button.append(Object.assign(document.createElement("bdi"), { className: "clip", textContent: title }));
  }
  button.setAttribute("aria-label", button.title);
  return button;
}
