import "./attributes.css";
import { Plus, X } from "lucide-preact";
import { isOn, withKey } from "../../../worker/contract/attribute-keys.ts";
import type { Attribute } from "../../../worker/contract/attributes.ts";
import { comparableOf } from "../../../worker/contract/label-values.ts";
import { MAX_VALUE_LENGTH } from "../../../worker/contract/limits.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { deleteAttribute, patchAttribute, setValues } from "../../api/attributes.ts";
import { IconButton } from "../../ui/Button.tsx";
import { t } from "../../ui/i18n.ts";
import { strokeOf } from "../../ui/keys.ts";
import { Select } from "../../ui/Select.tsx";
import { actWithUndo, showError } from "../../ui/toasts.ts";
import { useChoice } from "../../ui/use-choice.ts";
import { useCommit } from "../../ui/use-commit.ts";
import { fieldDraft } from "../editor/field-drafts.ts";
import { pickNote } from "../links/NoteSearch.tsx";
import { AttributeValues } from "./AttributeValues.tsx";
import type { Field } from "./fields.ts";
import { ownValues } from "./keys.ts";

interface ValueFieldProps {
  note: Note;
  field: Field;
  /** Its accessible name. */
  label: string;
}

type LabelFieldProps = ValueFieldProps & { labels: Attribute[] };

const FITS = { number: /^(-?\d+(\.\d+)?)?$/, date: /^(\d{4}-\d\d-\d\d)?$/ };

/** Edits a note's values for one key, in a form or in a table. */
export function ValueField(props: ValueFieldProps) {
  if (props.note.locked) return null;
  const attributes = withKey(props.note.attributes, props.field.key);
  const labels = attributes.filter(({ type }) => type === "LABEL");
  const hasText = labels.some(({ value }) => value);
  const isRelation = labels.length < attributes.length || (props.field.kind === "note" && !hasText);
  return (
    <div class="value-list">
      {(hasText || !isRelation) && <LabelField {...props} labels={labels} />}
      {isRelation && <RelationField {...props} />}
    </div>
  );
}

function LabelField(props: LabelFieldProps) {
  const { note, field, label, labels } = props;
  const [value, set] = useChoice(labels[0]?.value ?? "", (value) =>
    setValues(note.name, field.key, value ? [value] : []),
  );
  if (labels.length > 1 || (field.kind !== "checkbox" && field.kind !== "choice"))
    return Array.from({ length: labels.length || 1 }, (_, index) => <TextField key={index} {...props} index={index} />);
  if (field.kind === "checkbox") {
    return (
      <label class="value-check">
        <input
          type="checkbox"
          aria-label={label}
          checked={isOn(value || labels[0]?.value)}
          onChange={({ currentTarget }) => set(String(currentTarget.checked))}
        />
      </label>
    );
  }
  const chosen = field.choices.find((choice) => comparableOf(choice) === comparableOf(value)) ?? value;
  const options = Object.fromEntries(["", ...field.choices, chosen].map((choice) => [choice, choice || "–"]));
  return <Select label={label} value={chosen} options={options} onChange={set} />;
}

/** One of the values. One that its kind of input would hide or flatten is edited as text. */
function TextField({ note, field: { key, kind }, label, labels, index }: LabelFieldProps & { index: number }) {
  const attribute = labels[index];
  const stored = attribute?.value ?? "";

  function save(value: string): Promise<unknown> {
    // Its neighbours may have been saved since this was drawn, so they are not sent along.
    if (labels.length > 1 && attribute && !attribute.inherited)
      return value ? patchAttribute(attribute, { value }) : deleteAttribute(attribute);
    const values = labels.map((other) => other.value).toSpliced(index, 1, value);
    return setValues(note.name, key, values.filter(Boolean));
  }

  const input = {
    ...useCommit(stored, save, fieldDraft(note, { key, base: stored }, index)),
    class: "input",
    autocomplete: "off",
    dir: "auto" as const,
    "aria-label": labels.length > 1 ? t("{field}, value {number}", { field: label, number: index + 1 }) : label,
    maxLength: MAX_VALUE_LENGTH,
  };
  if (/[\r\n]/.test(stored))
    return <textarea {...input} onKeyDown={(event) => strokeOf(event) !== "Enter" && input.onKeyDown(event)} />;
  const type = (kind === "number" || kind === "date") && FITS[kind].test(stored) ? kind : "text";
  return (
    <input
      // Preact types each kind of input apart, though these take the same attributes.
      type={type as "text"}
      step={type === "number" ? "any" : undefined}
      {...input}
      // A date from the picker comes with no key and no blur.
      onChange={type === "date" ? input.onBlur : undefined}
    />
  );
}

function RelationField({ note, field: { key }, label }: ValueFieldProps) {
  const relations = withKey(note.attributes, key).filter(({ type }) => type === "RELATION");
  const own = ownValues(relations, key);
  const set = (values: string[]) => setValues(note.name, key, values, "RELATION");
  const add = () => pickNote(label, ({ name }) => set([...own, name]).catch(showError), note.name);
  const clear = () =>
    actWithUndo(
      t("“{key}” cleared", { key }),
      () => set([]),
      () => set(own),
    );
  return (
    <div class="value-notes">
      <span class="grow">
        <AttributeValues attributes={relations} />
      </span>
      <IconButton icon={Plus} label={t("Choose a note for {field}", { field: label })} onClick={add} />
      {own.length > 0 && <IconButton icon={X} label={t("Clear {field}", { field: label })} onClick={clear} />}
    </div>
  );
}
