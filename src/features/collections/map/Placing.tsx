import type { LatLng, Map as LeafletMap, LeafletMouseEvent } from "leaflet";
import { useLayoutEffect } from "preact/hooks";
import type { Note } from "../../../../worker/contract/notes.ts";
import { t } from "../../../locales/i18n.ts";
import { labelOf } from "../../../notes/model/label.ts";
import { Button } from "../../../ui/Button.tsx";
import { placeNote } from "./place-note.ts";

/** Takes a spot for a note: one that is clicked, or the one under the cross in the middle. */
export function Placing({ map, note, onDone }: { map: LeafletMap; note: Note; onDone(): void }) {
  function place(at: LatLng): void {
    map.getContainer().focus({ preventScroll: true });
    onDone();
    placeNote(note, at);
  }

  useLayoutEffect(() => {
    const frame = map.getContainer();
    const onClick = ({ latlng }: LeafletMouseEvent) => place(latlng);
    function onKeyDown({ key, target }: KeyboardEvent): void {
      if (key === "Escape") onDone();
      else if (key === "Enter" && target === frame) place(map.getCenter());
    }
    // The click that led here may still be on its way up, and a dialog may still have to give the focus back.
    const start = setTimeout(() => {
      map.on("click", onClick);
      frame.focus({ preventScroll: true });
      frame.parentElement?.scrollIntoView({ block: "nearest" });
    });
    frame.addEventListener("keydown", onKeyDown);
    return () => {
      clearTimeout(start);
      map.off("click", onClick);
      frame.removeEventListener("keydown", onKeyDown);
    };
  }, [map, note]);

  return (
    <div class="map-placing chips">
      <p role="status">
        {t("Choose the spot for “{title}”, or move the map under the cross.", { title: labelOf(note) })}
      </p>
      <Button onClick={onDone}>{t("Cancel")}</Button>
      <Button variant="primary" onClick={() => place(map.getCenter())}>
        {t("Place it at the cross")}
      </Button>
    </div>
  );
}
