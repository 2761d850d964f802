import "./attributes.css";
import { Plus, X } from "lucide-preact";
import { isOn, withKey } from "../../../worker/contract/attribute-keys.ts";
import { comparableOf } from "../../../worker/contract/label-values.ts";
import { MAX_VALUE_LENGTH } from "../../../worker/contract/limits.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { setValues } from "../../api/attributes.ts";
import { IconButton } from "../../ui/Button.tsx";
import { t } from "../../ui/i18n.ts";
import { Select } from "../../ui/Select.tsx";
import { actWithUndo, showError } from "../../ui/toasts.ts";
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

const FITS = { number: /^(-?\d+(\.\d+)?)?$/, date: /^(\d{4}-\d\d-\d\d)?$/ };

/** Edits a note's value for one key, in a form or in a table. */
export function ValueField(props: ValueFieldProps) {
  const { note, field, label } = props;
  const attributes = withKey(note.attributes, field.key);
  const values = attributes.map(({ value }) => value);
  const set = (value: string) => setValues(note.name, field.key, value ? [value] : []).catch(showError);
  if (field.kind === "note" || attributes.some(({ type }) => type === "RELATION")) return <RelationField {...props} />;
  if (values.length > 1 || (field.kind !== "checkbox" && field.kind !== "choice"))
    return <TextField {...props} values={values} />;
  const [value] = values;
  if (field.kind === "checkbox") {
    return (
      <label class="value-check">
        <input
          type="checkbox"
          aria-label={label}
          checked={isOn(value)}
          onChange={({ currentTarget }) => set(String(currentTarget.checked))}
        />
      </label>
    );
  }
  const chosen = field.choices.find((choice) => comparableOf(choice) === comparableOf(value ?? "")) ?? value ?? "";
  const options = Object.fromEntries(["", ...field.choices, chosen].map((choice) => [choice, choice || "–"]));
  return <Select label={label} value={chosen} options={options} onChange={set} />;
}

/** Several values are edited as one list with commas. A value that its kind of input would hide is edited as text. */
function TextField({ note, field: { key, kind }, label, values }: ValueFieldProps & { values: string[] }) {
  const stored = values.join(", ");
  const split = (text: string) =>
    (values.length > 1 ? text.split(",").map((part) => part.trim()) : [text]).filter(Boolean);
  const input = useCommit(
    stored,
    (text) => setValues(note.name, key, split(text)),
    fieldDraft({ name: note.name, key, base: stored }),
  );
  const type = (kind === "number" || kind === "date") && FITS[kind].test(stored) ? kind : "text";
  return (
    <input
      class="input"
      // Preact types each kind of input apart, though these take the same attributes.
      type={type as "text"}
      step={type === "number" ? "any" : undefined}
      dir="auto"
      aria-label={label}
      autocomplete="off"
      maxLength={MAX_VALUE_LENGTH}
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
