import type { Note } from "../../../worker/contract/notes.ts";
import { t } from "../../locales/i18n.ts";
import { fieldsOf } from "../../notes/attributes/fields.ts";
import { ValueField } from "./ValueField.tsx";

/** A note's promoted attributes. */
export function FieldForm({ note }: { note: Note }) {
  const fields = fieldsOf(note);
  if (fields.length === 0) return null;
  return (
    <fieldset class="field-form" aria-label={t("Fields")}>
      {fields.map((field) => (
        <div key={field.key} class="field">
          <span>{field.label ?? field.key}</span>
          <ValueField note={note} field={field} label={field.label ?? field.key} />
        </div>
      ))}
    </fieldset>
  );
}
