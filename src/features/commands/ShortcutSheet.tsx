import "./commands.css";
import { t } from "../../locales/i18n.ts";
import { allNoteCommands } from "../../notes/actions/note-commands.ts";
import { allEditorCommands } from "../../notes/editor/rich/editor-commands.ts";
import { Dialog } from "../../ui/Dialog.tsx";
import { formatKeys } from "../../ui/format-keys.ts";
import { commands } from "../../ui/registries.ts";

interface Shortcut {
  label: string;
  keys?: string;
}

export function ShortcutSheet() {
  const typing = [
    { label: t("Save"), keys: "Mod-Enter" },
    { label: t("Leave the editor"), keys: "Escape" },
    { label: t("Insert something"), keys: "/" },
  ];
  const inTree = [
    { label: t("Open the row’s menu"), keys: "Space" },
    { label: t("New note below it"), keys: "+" },
    { label: t("Rename"), keys: "F2" },
    { label: t("Move up or down"), keys: "Alt-↑ Alt-↓" },
    { label: t("Move out or in"), keys: "Alt-← Alt-→" },
  ];
  const onSelection = [
    { label: t("Add a tag"), keys: "Alt-t" },
    { label: t("Archive|verb"), keys: "Alt-a" },
    { label: t("Delete"), keys: "Delete" },
    { label: t("Stop selecting"), keys: "Escape" },
  ];
  return (
    <Dialog title={t("Keyboard shortcuts")} wide>
      <p class="hint">{t("What you type outside a field starts a new note.")}</p>
      <div class="shortcut-sheet">
        <Group title={t("Anywhere")} shortcuts={commands.entries()} />
        <Group title={t("On a note")} shortcuts={allNoteCommands().filter(({ isOffered }) => isOffered !== false)} />
        <Group title={t("Selection")} shortcuts={onSelection} />
        <Group title={t("In the tree")} shortcuts={inTree} />
        <Group title={t("In the editor")} shortcuts={[...typing, ...allEditorCommands()]} />
      </div>
    </Dialog>
  );
}

function Group({ title, shortcuts }: { title: string; shortcuts: Shortcut[] }) {
  return (
    <section>
      <h3 class="hint">{title}</h3>
      <dl>
        {shortcuts.map(
          ({ label, keys }) =>
            keys && (
              <div key={label} class="row">
                <dt class="grow">{label}</dt>
                <dd>
                  {formatKeys(keys)
                    .split(" ")
                    .map((part) => (
                      <kbd key={part}>{part}</kbd>
                    ))}
                </dd>
              </div>
            ),
        )}
      </dl>
    </section>
  );
}
