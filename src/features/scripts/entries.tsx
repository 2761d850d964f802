import { Braces, Play } from "lucide-preact";
import { withKey } from "../../../worker/contract/attribute-keys.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { WIDGET } from "../../../worker/contract/script-labels.ts";
import type { Script } from "../../../worker/contract/scripts.ts";
import { t } from "../../locales/i18n.ts";
import type { NoteProps, PageBody, PagePart, Panel } from "../../notes/registries.ts";
import { currentNote } from "../../notes/state/focus.ts";
import { lazy } from "../../ui/lazy.tsx";
import { Menu } from "../../ui/Menu.tsx";
import type { Command, SettingsRow } from "../../ui/registries.ts";
import { navigate } from "../../ui/router.ts";
import { SettingPage } from "../../ui/settings/Setting.tsx";
import { runAndTell } from "./run-script.ts";
import { readShortcut } from "./shortcut.ts";
import { activeScripts, SCRIPTS_HREF } from "./state.ts";

const Widget = lazy(async () => (await import("./widgets/Widget.tsx")).Widget);
const ScriptTools = lazy(async () => (await import("./ScriptTools.tsx")).ScriptTools);

export function commands(): Command[] {
  const open = { order: 280, label: t("Scripts and widgets"), icon: Braces, run: () => navigate(SCRIPTS_HREF) };
  return [open, ...activeScripts("SCRIPT").map((script) => commandFor(script))];
}

export const pageParts = (): PagePart[] => [
  { place: "bar", order: 20, Component: ScriptButton },
  { place: "below", order: 10, when: mayBeScript, Component: ScriptTools },
];

export const pageBodies = (): PageBody[] => [{ draw: drawBodyWidget }];

export const panels = (): Panel[] =>
  activeScripts("PANEL_WIDGET").map(({ name, title }) => ({
    order: 0,
    id: name,
    title,
    isUsersOwn: true,
    draw: (note) => <Widget name={name} note={note} />,
  }));

export const settingsRows = (): SettingsRow[] => [
  {
    group: "notes",
    order: 40,
    content: (
      <SettingPage
        title={t("Scripts and widgets")}
        detail={t("Automate your notes, add to the side panel, make a theme.")}
        href={SCRIPTS_HREF}
      />
    ),
  },
];

const commandFor = (script: Script, note = currentNote()): Command => ({
  label: t("Run: {title}", { title: script.title }),
  icon: Play,
  keys: readShortcut(script.shortcut),
  hasUserKeys: true,
  run: () => runAndTell(script, note?.name),
});

function ScriptButton({ note }: NoteProps) {
  const buttons = activeScripts("SCRIPT").filter(({ triggers }) => triggers.includes("button"));
  const items = () => buttons.map((script) => commandFor(script, note));
  return buttons.length > 0 && <Menu label={t("Run a script")} icon={Play} items={items} />;
}

const mayBeScript = ({ note }: NoteProps) => note.type === "CODE" && /^(javascript|js|html|css)$/i.test(note.language);

/** The note itself, if it is such a widget, or else the one that its relation names. */
function drawBodyWidget(note: Note) {
  const names = [note.name, ...withKey(note.attributes, WIDGET).map(({ target }) => target?.name)];
  const name = names.find((name) => activeScripts("BODY_WIDGET").some((widget) => widget.name === name));
  return name && !note.protected ? <Widget name={name} note={note} /> : undefined;
}
