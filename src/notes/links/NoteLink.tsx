import type { NoteRef } from "../../../worker/contract/attributes.ts";
import { t } from "../../locales/i18n.ts";
import { noteHref } from "../../ui/href.ts";

export const refLabel = ({ label, locked }: NoteRef) => (locked ? t("Locked note") : label || t("Untitled note"));

export const NoteLink = ({ note }: { note: NoteRef }) => (
  <a href={noteHref(note.name)} data-note={note.name} dir="auto">
    {refLabel(note)}
  </a>
);
