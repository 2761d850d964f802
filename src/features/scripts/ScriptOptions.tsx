import { useState } from "preact/hooks";
import type { Note } from "../../../worker/contract/notes.ts";
import { RUN, SHORTCUT, THEME, TRIGGERS, type Trigger, WIDGET } from "../../../worker/contract/script-labels.ts";
import type { Script } from "../../../worker/contract/scripts.ts";
import { setValues } from "../../api/attributes.ts";
import { t } from "../../locales/i18n.ts";
import { commandsFor } from "../../notes/actions/note-commands.ts";
import { formatKeys } from "../../ui/format-keys.ts";
import { characterOf, shortcutOf } from "../../ui/keys.ts";
import { commands } from "../../ui/registries.ts";
import { Select } from "../../ui/Select.tsx";
import { showError } from "../../ui/toasts.ts";
import { useChoice } from "../../ui/use-choice.ts";
import { readShortcut } from "./shortcut.ts";
import { kindOfNote } from "./state.ts";
import { kindLabels, triggerLabels } from "./status.ts";

/** These set the labels that say when and where code runs. */

export function UseAs({ note }: { note: Note }) {
  const { PANEL_WIDGET, BODY_WIDGET, THEME: asTheme } = kindLabels();
  const isCss = note.language.toLowerCase() === "css";
  const value = { PANEL_WIDGET: "panel", BODY_WIDGET: "body", THEME: "on", SCRIPT: "", "": "" }[kindOfNote(note) ?? ""];
  return (
    <div class="row">
      <span class="grow">{t("Use as")}</span>
      <Select<string>
        label={t("Use as")}
        value={value}
        options={{ "": t("Code alone"), ...(isCss ? { on: asTheme } : { panel: PANEL_WIDGET, body: BODY_WIDGET }) }}
        onChange={(use) => setValues(note.name, isCss ? THEME : WIDGET, use ? [use] : [])}
      />
    </div>
  );
}

export function RunOptions({ note, script }: { note: Note; script: Script }) {
  const [startsOpen] = useState(script.triggers.length > 0 || !!script.shortcut);
  const [chosen, choose] = useChoice(script.triggers.join(" "), (list) =>
    setValues(note.name, RUN, list.match(/\w+/g) ?? []),
  );
  const toggle = (trigger: Trigger) =>
    choose(TRIGGERS.filter((one) => chosen.includes(one) !== (one === trigger)).join(" "));

  const option = (trigger: Trigger) => (
    <label key={trigger} class="row">
      <input type="checkbox" checked={chosen.includes(trigger)} onChange={() => toggle(trigger)} />
      {triggerLabels()[trigger]}
    </label>
  );
  return (
    <details class="script-options" open={startsOpen}>
      <summary>{t("When it runs")}</summary>
      {TRIGGERS.map(option)}
      <Shortcut key={script.shortcut} note={note} stored={script.shortcut} />
    </details>
  );
}

function Shortcut({ note, stored }: { note: Note; stored: string }) {
  const keys = readShortcut(stored);
  const [problem, setProblem] = useState("");

  function save(text: string): void {
    const wanted = readShortcut(text);
    const taken = [...commandsFor(note), ...commands.entries()].find(
      (command) => command.keys?.split(" ")[0] === wanted,
    );
    if (text && !wanted) setProblem(t("Write a shortcut such as Alt+W or Ctrl+Shift+Y."));
    else if (wanted && wanted !== keys && taken)
      setProblem(t("“{command}” has this shortcut.", { command: taken.label }));
    else setValues(note.name, SHORTCUT, text ? [text] : []).then(() => setProblem(""), showError);
  }

  /** A shortcut can be pressed as well as spelt out. */
  function takeShortcut(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (characterOf(event) || !(event.altKey || event.ctrlKey || event.metaKey)) return;
    const pressed = readShortcut(shortcutOf(event));
    if (!pressed || /^Mod-[acvxz]$/.test(pressed)) return;
    event.preventDefault();
    event.currentTarget.value = formatKeys(pressed);
    save(pressed);
  }

  return (
    <>
      <label class="row">
        {t("Shortcut")}
        <input
          class="input"
          autocomplete="off"
          autocapitalize="off"
          placeholder={formatKeys("Alt-w")}
          defaultValue={keys ? formatKeys(keys) : stored}
          onKeyDown={takeShortcut}
          onChange={({ currentTarget }) => save(currentTarget.value.trim())}
        />
      </label>
      {problem && (
        <p class="error" role="alert">
          {problem}
        </p>
      )}
    </>
  );
}
