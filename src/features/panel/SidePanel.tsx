import "./panel.css";
import type { ComponentType } from "preact";
import type { Note } from "../../../worker/contract/notes.ts";
import { t } from "../../ui/i18n.ts";
import { lazy } from "../../ui/lazy.tsx";
import { remembered } from "../../ui/remembered.ts";
import { AttributeList } from "../attributes/AttributeList.tsx";
import { Backlinks, NoteInfo, Outline, RecentVersions, SimilarNotes } from "./widgets.tsx";

interface Widget {
  id: string;
  title: string;
  /** Drawn, and so fetching, only while it is unfolded. */
  Body: ComponentType<{ note: Note }>;
}

const NoteMap = lazy(async () => (await import("./NoteMap.tsx")).NoteMap);

const widgets = (): Widget[] => [
  { id: "outline", title: t("Outline"), Body: Outline },
  { id: "backlinks", title: t("Backlinks"), Body: Backlinks },
  { id: "attributes", title: t("Attributes"), Body: AttributeList },
  { id: "map", title: t("Map|of-notes"), Body: NoteMap },
  { id: "similar", title: t("Similar notes"), Body: SimilarNotes },
  { id: "history", title: t("History"), Body: RecentVersions },
  { id: "info", title: t("Note info"), Body: NoteInfo },
];

const unfolded = remembered("panel-widgets", ["outline", "backlinks", "attributes"]);

function setUnfolded(id: string, isOpen: boolean): void {
  if (unfolded.value.includes(id) !== isOpen)
    unfolded.value = isOpen ? [...unfolded.value, id] : unfolded.value.filter((other) => other !== id);
}

export const SidePanel = ({ note }: { note: Note }) => (
  <section class="side-panel" aria-label={t("About this note")}>
    {widgets().map(({ id, title, Body }) => (
      <details
        key={id}
        open={unfolded.value.includes(id)}
        onToggle={({ currentTarget }) => setUnfolded(id, currentTarget.open)}
      >
        <summary>{title}</summary>
        {unfolded.value.includes(id) && <Body note={note} />}
      </details>
    ))}
  </section>
);
