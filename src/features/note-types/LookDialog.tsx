import { useSignal } from "@preact/signals";
import { Circle } from "lucide-preact";
import { labelValue } from "../../../worker/contract/attribute-keys.ts";
import type { NoteType } from "../../../worker/contract/note-types.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { setValues } from "../../api/attributes.ts";
import { patchNote } from "../../api/notes.ts";
import { IconButton } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { Field } from "../../ui/Field.tsx";
import { t } from "../../ui/i18n.ts";
import { SelectField } from "../../ui/SelectField.tsx";
import { ICONS } from "./NoteIcon.tsx";
import { noteTypes } from "./registry.ts";

const colors = () => ({
  ...{ crimson: t("Red"), darkorange: t("Orange"), goldenrod: t("Yellow"), seagreen: t("Green") },
  ...{ dodgerblue: t("Blue"), mediumpurple: t("Purple"), hotpink: t("Pink") },
});

const iconNames = (): Record<string, string> => ({
  ...{ book: t("book"), work: t("work"), calendar: t("calendar"), camera: t("camera"), check: t("check") },
  ...{ film: t("film"), flag: t("flag"), folder: t("folder"), study: t("study"), heart: t("heart") },
  ...{ home: t("home"), inbox: t("inbox"), idea: t("idea"), place: t("place"), music: t("music") },
  ...{ travel: t("travel"), shopping: t("shopping"), star: t("star"), person: t("person"), food: t("food") },
  ...{ money: t("money") },
});

export const typeLabels = () =>
  Object.fromEntries(Object.entries(noteTypes()).map(([type, { label }]) => [type, label])) as Record<NoteType, string>;

export function LookDialog({ note }: { note: Note }) {
  const type = useSignal(note.type);
  const labels = {
    icon: useSignal(labelValue(note.attributes, "icon") ?? ""),
    color: useSignal(labelValue(note.attributes, "color") ?? ""),
  };
  const choice = (key: keyof typeof labels, value: string) => ({
    "aria-pressed": labels[key].value === value,
    onClick: () => Object.assign(labels[key], { value: labels[key].value === value ? "" : value }),
  });

  async function save(): Promise<void> {
    if (type.value === "FOLDER" && note.type !== "FOLDER" && note.snippet)
      throw new Error(t("A folder has no text, and this note has some."));
    if (type.value !== note.type) await patchNote(note.name, { type: type.value });
    for (const [key, { value }] of Object.entries(labels)) {
      if (value !== (labelValue(note.attributes, key) ?? ""))
        await setValues(note.name, key, value.trim() ? [value.trim()] : []);
    }
  }

  return (
    <FormDialog title={t("Type, icon and colour")} action={t("Save")} onSubmit={save}>
      <SelectField label={t("Type")} value={type} options={typeLabels()} />
      <Field label={t("Icon")} value={labels.icon} placeholder={t("An emoji, or one of these")} maxLength={40} />
      <div class="look-choices">
        {[...ICONS].map(([name, icon]) => (
          <IconButton key={name} icon={icon} label={iconNames()[name] ?? name} {...choice("icon", name)} />
        ))}
      </div>
      <fieldset class="field">
        <legend>{t("Colour")}</legend>
        <div class="look-choices color-choices">
          {Object.entries(colors()).map(([color, label]) => (
            <IconButton key={color} icon={Circle} label={label} style={{ color }} {...choice("color", color)} />
          ))}
        </div>
      </fieldset>
    </FormDialog>
  );
}
