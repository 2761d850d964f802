import "leaflet/dist/leaflet.css";
import { type Coords, control, GridLayer, Map as LeafletMap, latLngBounds } from "leaflet";
import { formatNumber } from "../../../locales/i18n.ts";
import type { Placed } from "./clusters.ts";

export const MAX_ZOOM = 19;
/** A lone pin is shown with its part of town. */
const FIT_ZOOM = 14;

/** What lies under the tiles, and shows where there are none: squares, each with the coordinates of its corner. */
class PlainGrid extends GridLayer {
  protected override createTile(coords: Coords): HTMLElement {
    const { lat, lng } = this._map.unproject(coords.scaleBy(this.getTileSize()), coords.z);
    const rounded = (degrees: number) => formatNumber(Number(degrees.toFixed(Math.floor(coords.z / 4))));
    const square = Object.assign(document.createElement("div"), { className: "map-square" });
    square.dataset.corner = `${rounded(lat)}°  ${rounded(lng)}°`;
    return square;
  }
}

export function createMap(element: HTMLElement): LeafletMap {
  const moves = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  const map = new LeafletMap(element, {
    center: [20, 0],
    zoom: 1,
    maxZoom: MAX_ZOOM,
    worldCopyJump: true,
    zoomControl: false,
    attributionControl: false,
    scrollWheelZoom: false,
    // Leaflet's animated zoom throws if the map is removed before it ends.
    zoomAnimation: false,
    fadeAnimation: moves,
    inertia: moves,
  });
  new PlainGrid({ zIndex: 0, maxZoom: MAX_ZOOM }).addTo(map);
  control.scale({ imperial: false }).addTo(map);
  // Until the map has the focus, the wheel scrolls the page past it.
  element.addEventListener("focusin", () => map.scrollWheelZoom.enable());
  element.addEventListener("focusout", () => map.scrollWheelZoom.disable());
  return map;
}

export const boundsOf = (notes: Placed[]) =>
  latLngBounds(notes.map(({ location }) => [location.latitude, location.longitude]));

export function showAll(map: LeafletMap, notes: Placed[], maxZoom = FIT_ZOOM): void {
  if (notes.length > 0) map.fitBounds(boundsOf(notes), { padding: [44, 44], maxZoom, animate: false });
}
