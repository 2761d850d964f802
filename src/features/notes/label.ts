import type { Note } from "../../../worker/contract/notes.ts";
import { t } from "../../ui/i18n.ts";

/** One line that stands for a note. */
export const labelOf = (note: Note) =>
  note.title || note.property.title || note.snippet || note.attachments[0]?.filename || t("Untitled note");
