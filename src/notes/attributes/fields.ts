import { fieldKeyOf, foldKey, JOURNAL, labelValue } from "../../../worker/contract/attribute-keys.ts";
import type { Attribute } from "../../../worker/contract/attributes.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { t } from "../../locales/i18n.ts";

export const fieldKinds = () => ({
  text: t("Text"),
  number: t("Number"),
  date: t("Date"),
  checkbox: t("Checkbox"),
  choice: t("Choice"),
  note: t("Note"),
});
export type FieldKind = keyof ReturnType<typeof fieldKinds>;

/** A promoted attribute. The label `field:status` with the value `choice: Open, Done` defines one. */
export interface Field {
  key: string;
  kind: FieldKind;
  choices: string[];
  /** Where the key is not fit to be shown. */
  label?: string;
}

export function readField(attribute: Attribute): Field | undefined {
  const fieldKey = fieldKeyOf(attribute);
  if (!fieldKey) return undefined;
  const [, name = "", list = ""] = /^\s*(\w*)\s*:?(.*)/s.exec(attribute.value) ?? [];
  const kind = (Object.keys(fieldKinds()) as FieldKind[]).find((known) => known === name.toLowerCase()) ?? "text";
  return { key: fieldKey, kind, choices: readChoices(list) };
}

export function readChoices(list: string): string[] {
  const choices = list.split(",").map((choice) => choice.trim());
  return [...new Set(choices.filter(Boolean))];
}

/** The first definition of each key. */
export function fieldsIn(attributes: Attribute[]): Field[] {
  const fields = attributes.flatMap((attribute) => readField(attribute) ?? []);
  return [...Map.groupBy(fields, ({ key }) => foldKey(key)).values()].flatMap(([first]) => first ?? []);
}

/** A field that a note hands down is meant for the notes below it. */
export function fieldsOf({ attributes }: Note): Field[] {
  const fields = fieldsIn(attributes.filter(({ inheritable, inherited }) => inherited || !inheritable));
  if (labelValue(attributes, JOURNAL) !== "all") return fields;
  const labels = {
    dayTemplate: t("Template for days"),
    weekTemplate: t("Template for weeks"),
    monthTemplate: t("Template for months"),
  };
  return [
    ...fields,
    ...Object.entries(labels).map(([key, label]): Field => ({ key, label, kind: "note", choices: [] })),
  ];
}
