import { useSignal } from "@preact/signals";
import { Circle } from "lucide-preact";
import { useMemo } from "preact/hooks";
import { labelValue } from "../../../worker/contract/attribute-keys.ts";
import { NOTE_TYPES, type NoteType } from "../../../worker/contract/note-types.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { whyNotType } from "../../../worker/contract/type-change.ts";
import { getNote, patchNote } from "../../api/notes.ts";
import { t, tMessage } from "../../locales/i18n.ts";
import { IconButton } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { SelectField } from "../../ui/SelectField.tsx";
import { setLabel } from "../attributes/values.ts";
import { ICONS } from "./NoteIcon.tsx";
import { typeLabels } from "./note-types.ts";

const colors = () => ({
  crimson: t("Red"),
  darkorange: t("Orange"),
  goldenrod: t("Yellow"),
  seagreen: t("Green"),
  dodgerblue: t("Blue"),
  mediumpurple: t("Purple"),
  hotpink: t("Pink"),
});

const iconNames = (): Record<string, string> => ({
  book: t("book"),
  work: t("work"),
  calendar: t("calendar"),
  camera: t("camera"),
  check: t("check"),
  film: t("film"),
  flag: t("flag"),
  folder: t("folder"),
  study: t("study"),
  heart: t("heart"),
  home: t("home"),
  inbox: t("inbox"),
  idea: t("idea"),
  place: t("place"),
  music: t("music"),
  travel: t("travel"),
  shopping: t("shopping"),
  star: t("star"),
  person: t("person"),
  food: t("food"),
  money: t("money"),
});

function whyNot(note: Note, type: NoteType): string | undefined {
  const refusal = whyNotType(note.type, type, note.content);
  if (refusal) return tMessage(refusal);
  if (type === "FOLDER" && note.type !== "FOLDER" && note.content.trim()) {
    return t("A folder has no text, and this note has some.");
  }
  return undefined;
}

/** A row of the tree has its note without the text, which decides the types that it can take. */
export async function openLookDialog({ name }: Note): Promise<void> {
  openDialog(<LookDialog note={await getNote(name)} />);
}

function LookDialog({ note }: { note: Note }) {
  const refusals = useMemo(
    () => new Map<string, string | undefined>(NOTE_TYPES.map((type) => [type, whyNot(note, type)])),
    [note],
  );
  const offered = Object.entries(typeLabels()).filter(([type]) => !refusals.get(type));
  const reasons = [...new Set(refusals.values())].filter(Boolean);
  const type = useSignal(note.type);
  const labels = {
    icon: useSignal(labelValue(note.attributes, "icon") ?? ""),
    color: useSignal(labelValue(note.attributes, "color") ?? ""),
  };
  const choice = (key: keyof typeof labels, value: string) => ({
    "aria-pressed": labels[key].value === value,
    onClick: () => {
      labels[key].value = labels[key].value === value ? "" : value;
    },
  });

  async function save(): Promise<void> {
    if (type.value !== note.type) await patchNote(note.name, { type: type.value });
    for (const [key, { value }] of Object.entries(labels)) {
      if (value !== (labelValue(note.attributes, key) ?? ""))
        await setLabel(note.name, key, value.trim() ? [value.trim()] : []);
    }
  }

  return (
    <FormDialog title={t("Type, icon and colour")} action={t("Save")} onSubmit={save}>
      <SelectField<string> label={t("Type")} value={type} options={Object.fromEntries(offered)} />
      {reasons.map((reason) => (
        <p key={reason} class="hint">
          {reason}
        </p>
      ))}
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
