import { foldKey } from "../../../contract/attribute-keys.ts";
import type { ChoiceRename } from "../../../contract/attributes.ts";
import { comparableOf } from "../../../contract/label-values.ts";
import type { NewAttribute } from "../../model/attributes/rows.ts";

/** A field's key, without `field:`, and those of its choices that get another name. The key may stay. */
export interface FieldRename {
  from: string;
  to: string;
  choices: ChoiceRename[];
}

/** Another spelling of the same key is no change to a search or a form. */
export const changesKey = ({ from, to }: FieldRename) => foldKey(from) !== foldKey(to);

export const renamedChoice = ({ choices }: FieldRename, value: string) =>
  choices.find(({ from }) => comparableOf(from) === comparableOf(value))?.to;

export function renamedValue(rename: FieldRename, attribute: NewAttribute): NewAttribute {
  const choice = attribute.type === "LABEL" ? renamedChoice(rename, attribute.value) : undefined;
  return { ...attribute, key: rename.from === rename.to ? attribute.key : rename.to, value: choice ?? attribute.value };
}

export const reversed = ({ from, to, choices }: FieldRename): FieldRename => ({
  from: to,
  to: from,
  choices: choices.map((choice) => ({ from: choice.to, to: choice.from })),
});
