import "./panel.css";
import type { Signal } from "@preact/signals";
import type { ComponentChildren, ComponentType } from "preact";
import type { Note } from "../../../worker/contract/notes.ts";
import { t } from "../../locales/i18n.ts";
import { lazy } from "../../ui/lazy.tsx";
import { remembered } from "../../ui/remembered.ts";
import { AttributeList } from "../attributes/AttributeList.tsx";
import { Widget as ScriptedWidget } from "../scripts/page-parts.tsx";
import { activeScripts } from "../scripts/state.ts";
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
/** The person's own widgets start unfolded. */
const foldedScripts = remembered<string[]>("panel-scripts", []);

function setListed(list: Signal<string[]>, id: string, isListed: boolean): void {
  if (list.value.includes(id) !== isListed)
    list.value = isListed ? [...list.value, id] : list.value.filter((other) => other !== id);
}

export const SidePanel = ({ note }: { note: Note }) => (
  <section class="side-panel" aria-label={t("About this note")}>
    {activeScripts("PANEL_WIDGET").map(({ name, title }) => (
      <Section
        key={name}
        title={title}
        isOpen={!foldedScripts.value.includes(name)}
        onToggle={(isOpen) => setListed(foldedScripts, name, !isOpen)}
      >
        <ScriptedWidget name={name} note={note} />
      </Section>
    ))}
    {widgets().map(({ id, title, Body }) => (
      <Section
        key={id}
        title={title}
        isOpen={unfolded.value.includes(id)}
        onToggle={(isOpen) => setListed(unfolded, id, isOpen)}
      >
        <Body note={note} />
      </Section>
    ))}
  </section>
);

interface SectionProps {
  title: string;
  isOpen: boolean;
  onToggle(isOpen: boolean): void;
  children: ComponentChildren;
}

const Section = ({ title, isOpen, onToggle, children }: SectionProps) => (
  <details open={isOpen} onToggle={({ currentTarget }) => onToggle(currentTarget.open)}>
    <summary>{title}</summary>
    {isOpen && children}
  </details>
);
