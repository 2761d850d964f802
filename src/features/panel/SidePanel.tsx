import "./panel.css";
import type { Signal } from "@preact/signals";
import type { Note } from "../../../worker/contract/notes.ts";
import { t } from "../../locales/i18n.ts";
import type { NoteProps, Panel } from "../../notes/registries.ts";
import { panels } from "../../notes/registries.ts";
import { remembered } from "../../ui/remembered.ts";

const unfolded = remembered("panel-widgets", ["outline", "backlinks", "attributes"]);
/** The person's own widgets start unfolded. */
const folded = remembered<string[]>("panel-scripts", []);

export const SidePanel = ({ note }: NoteProps) => (
  <section class="side-panel" aria-label={t("About this note")}>
    {panels.entries().map((panel) => (
      <Section key={panel.id} panel={panel} note={note} />
    ))}
  </section>
);

function Section({ panel, note }: { panel: Panel; note: Note }) {
  const { id, title, isUsersOwn, draw } = panel;
  const isOpen = isUsersOwn ? !folded.value.includes(id) : unfolded.value.includes(id);

  function remember(opens: boolean): void {
    if (isUsersOwn) setListed(folded, id, !opens);
    else setListed(unfolded, id, opens);
  }

  return (
    <details open={isOpen} onToggle={({ currentTarget }) => remember(currentTarget.open)}>
      <summary>{title}</summary>
      {isOpen && draw(note)}
    </details>
  );
}

function setListed(list: Signal<string[]>, id: string, isListed: boolean): void {
  if (list.value.includes(id) === isListed) return;
  list.value = isListed ? [...list.value, id] : list.value.filter((other) => other !== id);
}
