import "./properties.css";
import { foldKey } from "../../../worker/contract/attribute-keys.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { scriptKindOf, scriptLabels } from "../../../worker/contract/script-labels.ts";
import { plural } from "../../locales/i18n.ts";
import { noteHref } from "../../ui/href.ts";
import { fieldsOf } from "../attributes/fields.ts";
import { shownAttributes } from "../attributes/keys.ts";
import { HighlightedText } from "../markdown/HighlightedText.tsx";
import { AttributeValues } from "./AttributeValues.tsx";
import { propertyRows } from "./property-rows.ts";

const ROWS_ON_A_CARD = 4;

/** A note's attributes, and the front matter that could not become any. On its page, fields have a form instead. */
export function Properties({ note, terms, whole }: { note: Note; terms?: string[]; whole?: boolean }) {
  const inForm = whole ? fieldsOf(note).map(({ key }) => foldKey(key)) : [];
  const labels = scriptLabels(note.attributes);
  // The controls below a script, a widget or a theme show these.
  const inControls = whole && scriptKindOf(note, labels) ? labels.map(([key]) => key) : [];
  const attributes = shownAttributes(note.attributes).filter(
    ({ key }) => ![...inForm, ...inControls].includes(foldKey(key)),
  );
  const attributeRows = [...Map.groupBy(attributes, ({ key }) => key)]
    .filter(([, values]) => whole || values.some(({ value }) => value))
    .map(([key, values]) => ({ key, value: <AttributeValues attributes={values} terms={terms} /> }));
  const frontMatterRows = propertyRows(note.frontMatter ?? "").map(([key, text]) => ({
    key,
    value: <HighlightedText text={text} terms={terms} />,
  }));
  const rows = [...attributeRows, ...frontMatterRows];
  const shown = whole ? rows : rows.slice(0, ROWS_ON_A_CARD);
  if (rows.length === 0) return null;
  return (
    <div class={whole ? "note-properties" : "note-properties brief"}>
      <dl>
        {shown.flatMap(({ key, value }) => [
          <dt key={`${key}:`}>{key}</dt>,
          <dd key={key} dir="auto">
            {value}
          </dd>,
        ])}
      </dl>
      {shown.length < rows.length && (
        <a href={noteHref(note.name)}>
          {plural(rows.length - shown.length, "{count} more property", "{count} more properties")}
        </a>
      )}
    </div>
  );
}
