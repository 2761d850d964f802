import { useSignal } from "@preact/signals";
import { FIELD } from "../../../worker/contract/attribute-keys.ts";
import type { Attribute, AttributeInput, NoteRef } from "../../../worker/contract/attributes.ts";
import { MAX_KEY_LENGTH, MAX_VALUE_LENGTH } from "../../../worker/contract/limits.ts";
import { addAttribute, patchAttribute, useAttributeKeys } from "../../api/attributes.ts";
import { t } from "../../locales/i18n.ts";
import { type FieldKind, fieldKinds, readChoices, readField } from "../../notes/attributes/fields.ts";
import { knownKeys, textOf } from "../../notes/attributes/keys.ts";
import { refLabel } from "../../notes/links/NoteLink.tsx";
import { NoteSearch } from "../../notes/links/NoteSearch.tsx";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { Field } from "../../ui/Field.tsx";
import { SelectField } from "../../ui/SelectField.tsx";
import { changeField, renamedChoices } from "./change-field.ts";

interface AttributeDialogProps {
  /** Of the note. */
  name: string;
  /** The one to change. */
  attribute?: Attribute;
  /** It adds a field for the notes below, which is a column of their table. */
  asColumn?: boolean;
}

const sorts = () => ({ LABEL: t("Label"), RELATION: t("Relation"), FIELD: t("Form field") });

export function AttributeDialog({ name, attribute, asColumn }: AttributeDialogProps) {
  const field = attribute && readField(attribute);
  const sort = useSignal<keyof ReturnType<typeof sorts>>(asColumn || field ? "FIELD" : (attribute?.type ?? "LABEL"));
  const key = useSignal(field?.key ?? attribute?.key ?? "");
  const value = useSignal(attribute?.type === "LABEL" && !field ? attribute.value : "");
  const target = useSignal<NoteRef | undefined>(
    attribute?.type === "RELATION" ? { name: attribute.value, label: textOf(attribute) } : undefined,
  );
  const kind = useSignal<FieldKind>(field?.kind ?? "text");
  const choices = useSignal(field?.choices.join(", ") ?? "");
  const inheritable = useSignal(attribute?.inheritable ?? !!asColumn);
  const type = sort.value === "RELATION" ? "RELATION" : "LABEL";
  const known: Record<string, string> = sort.value === "FIELD" ? {} : knownKeys()[type];
  const used = useAttributeKeys().filter(
    (used) => (sort.value === "FIELD" || used.type === type) && !used.key.startsWith(FIELD),
  );

  const isField = sort.value === "FIELD";
  const renames =
    field && isField && kind.value === "choice" ? renamedChoices(field.choices, readChoices(choices.value)) : [];
  const renamesChoices = useSignal(true);

  function save(): Promise<unknown> {
    const input: AttributeInput = {
      type,
      key: key.value.trim().replace(/^[#~]/, ""),
      value: value.value.trim(),
      inheritable: inheritable.value,
    };
    if (sort.value === "FIELD") {
      Object.assign(input, {
        key: FIELD + input.key,
        value: kind.value === "choice" ? `choice: ${choices.value}` : kind.value,
      });
    } else if (type === "RELATION") {
      if (!target.value) throw new Error(t("Choose the note that it leads to."));
      input.value = target.value.name;
    }
    const chosenRenames = renamesChoices.value ? renames : [];
    if (attribute && field && isField && (input.key !== FIELD + field.key || chosenRenames.length > 0)) {
      return changeField(attribute, { ...input, renamedChoices: chosenRenames });
    }
    return attribute ? patchAttribute(attribute, input) : addAttribute(name, input);
  }

  const title = asColumn ? t("Add a column") : attribute ? t("Change the attribute") : t("Add an attribute");
  return (
    <FormDialog title={title} action={attribute ? t("Save") : t("Add")} onSubmit={save}>
      {!asColumn && (
        <div class="chips">
          {Object.entries(sorts()).map(([option, label]) => (
            <Button
              key={option}
              aria-pressed={sort.value === option}
              onClick={() => {
                sort.value = option as typeof sort.value;
              }}
            >
              {label}
            </Button>
          ))}
        </div>
      )}
      <Field
        label={t("Name")}
        value={key}
        list="attribute-keys"
        maxLength={MAX_KEY_LENGTH - FIELD.length}
        required
        autofocus
      />
      <datalist id="attribute-keys">
        {[...new Set([...used.map(({ key }) => key), ...Object.keys(known)])].map((key) => (
          <option key={key} value={key} label={Object.hasOwn(known, key) ? known[key] : undefined} />
        ))}
      </datalist>
      {sort.value === "LABEL" && (
        <Field label={t("Value")} value={value} placeholder={t("Optional")} maxLength={MAX_VALUE_LENGTH} />
      )}
      {sort.value === "RELATION" &&
        (target.value ? (
          <div class="row">
            <span class="grow clip" dir="auto">
              {refLabel(target.value)}
            </span>
            <Button
              onClick={() => {
                target.value = undefined;
              }}
            >
              {t("Choose another note")}
            </Button>
          </div>
        ) : (
          <NoteSearch
            except={name}
            onPick={(value) => {
              target.value = value;
            }}
          />
        ))}
      {sort.value === "FIELD" && <SelectField label={t("Kind")} value={kind} options={fieldKinds()} />}
      {sort.value === "FIELD" && kind.value === "choice" && (
        <Field label={t("Choices, with commas between")} value={choices} required />
      )}
      {renames.length > 0 && (
        <label class="row value-check">
          <input
            type="checkbox"
            checked={renamesChoices.value}
            onChange={({ currentTarget }) => {
              renamesChoices.value = currentTarget.checked;
            }}
          />
          {t("Rename in the notes too: {choices}", {
            choices: renames.map(({ from, to }) => `${from} → ${to}`).join(", "),
          })}
        </label>
      )}
      {!asColumn && (
        <label class="row value-check">
          <input
            type="checkbox"
            checked={inheritable.value}
            onChange={({ currentTarget }) => {
              inheritable.value = currentTarget.checked;
            }}
          />
          {sort.value === "FIELD" ? t("Show it on the notes below instead") : t("The notes below inherit it")}
        </label>
      )}
    </FormDialog>
  );
}
