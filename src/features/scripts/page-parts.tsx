import { Play } from "lucide-preact";
import { withKey } from "../../../worker/contract/attribute-keys.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { WIDGET } from "../../../worker/contract/script-labels.ts";
import { t } from "../../locales/i18n.ts";
import { lazy } from "../../ui/lazy.tsx";
import { Menu } from "../../ui/Menu.tsx";
import { commandFor } from "./commands.ts";
import { activeScripts } from "./state.ts";

/** Where scripts and widgets join a note's page. The rest of their code loads only when one is there. */

export const Widget = lazy(async () => (await import("./widgets/Widget.tsx")).Widget);
const ScriptTools = lazy(async () => (await import("./ScriptTools.tsx")).ScriptTools);

/** The note itself, if it is such a widget, or else the one that its relation names. */
export function bodyWidget(note: Note) {
  const names = [note.name, ...withKey(note.attributes, WIDGET).map(({ target }) => target?.name)];
  const name = names.find((name) => activeScripts("BODY_WIDGET").some((widget) => widget.name === name));
  return name && !note.protected ? <Widget name={name} note={note} /> : undefined;
}

export const CodeTools = ({ note }: { note: Note }) =>
  note.type === "CODE" && /^(javascript|js|html|css)$/i.test(note.language) && <ScriptTools note={note} />;

export function ScriptButton({ note }: { note: Note }) {
  const buttons = activeScripts("SCRIPT").filter(({ triggers }) => triggers.includes("button"));
  const items = () => buttons.map((script) => commandFor(script, note));
  return buttons.length > 0 && <Menu label={t("Run a script")} icon={Play} items={items} />;
}
