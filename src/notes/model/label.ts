import { labelValue } from "../../../worker/contract/attribute-keys.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { t } from "../../locales/i18n.ts";

/** One line that stands for a note. */
export const labelOf = (note: Note) =>
  note.locked
    ? t("Locked note")
    : note.title || note.property.title || note.snippet || note.attachments[0]?.filename || t("Untitled note");

/** From the `color` label: a CSS colour by name or in hexadecimal. */
export function colorOf({ attributes }: Note): string | undefined {
  const color = labelValue(attributes, "color");
  return color && /^#?\w+$/.test(color) && CSS.supports("color", color) ? color : undefined;
}
