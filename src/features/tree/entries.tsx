import { ListTree } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import { isOwnTopic } from "../../notes/actions/conditions.ts";
import type { NoteCommand, NoteProps, PagePart } from "../../notes/registries.ts";
import { Menu } from "../../ui/Menu.tsx";
import type { Command } from "../../ui/registries.ts";
import { Breadcrumbs, placementShown } from "./Breadcrumbs.tsx";
import { labelCommands, nodeCommands } from "./tree-commands.tsx";
import { openFileUnder } from "./tree-dialogs.tsx";
import { focusTree } from "./tree-state.ts";

export const commands = (): Command[] => [
  { order: 100, label: t("Go to the tree"), icon: ListTree, keys: "Alt-g e", run: focusTree },
];

export const noteCommands = (): NoteCommand[] => [
  {
    order: 60,
    label: t("File in the tree…"),
    icon: ListTree,
    keys: "Alt-m",
    when: isOwnTopic,
    run: (note) => openFileUnder(note),
  },
];

export const pageParts = (): PagePart[] => [
  { place: "bar", order: 10, Component: Path },
  { place: "bar", order: 30, Component: OrganiseMenu },
];

function Path({ note }: NoteProps) {
  const placement = placementShown(note);
  return placement ? <Breadcrumbs note={note} placement={placement} /> : null;
}

function OrganiseMenu({ note }: NoteProps) {
  const items = () => nodeCommands({ note, placement: placementShown(note) }, labelCommands(note));
  return <Menu label={t("Organise")} icon={ListTree} items={items} />;
}
