import type { LatLng } from "leaflet";
import { isReadOnly } from "../../../../worker/contract/attribute-keys.ts";
import type { Note } from "../../../../worker/contract/notes.ts";
import { isMine } from "../../../api/session.ts";
import { t } from "../../../locales/i18n.ts";
import { changeNote } from "../../../notes/model/change-note.ts";
import { labelOf } from "../../../notes/model/label.ts";
import { offerUndo, showError } from "../../../ui/toasts.ts";

export const mayPlace = (note: Note) => isMine(note) && !note.locked && !isReadOnly(note);

/** Gives a note coordinates, or takes them away. The name of its place stays. Says whether it was saved. */
export async function placeNote(note: Note, at?: LatLng): Promise<boolean> {
  const { lat = 0, lng = 0 } = at?.wrap() ?? {};
  const placeholder = note.location?.placeholder ?? "";
  const latitude = Number(lat.toFixed(6));
  const longitude = Number(lng.toFixed(6));
  const location = at || placeholder ? { placeholder, latitude, longitude } : null;
  const title = labelOf(note);
  const message = at ? t("“{title}” placed on the map", { title }) : t("“{title}” removed from the map", { title });
  try {
    offerUndo(message, await changeNote(note.name, { location }));
    return true;
  } catch (error) {
    showError(error);
    return false;
  }
}
