import "./properties.css";
import type { Note } from "../../../worker/contract/notes.ts";
import { noteHref } from "../../ui/href.ts";
import { plural } from "../../ui/i18n.ts";
import { HighlightedText } from "../markdown/HighlightedText.tsx";
import { propertyRows } from "./property-rows.ts";

const ROWS_ON_A_CARD = 5;

/** The keys of an imported note's front matter for which Satchel has no field. */
export function Properties({ note, terms, whole }: { note: Note; terms?: string[]; whole?: boolean }) {
  const rows = propertyRows(note.frontMatter ?? "");
  const shown = whole ? rows : rows.slice(0, ROWS_ON_A_CARD);
  if (rows.length === 0) return null;
  return (
    <div class={whole ? "note-properties" : "note-properties brief"}>
      <dl>
        {shown.flatMap(([key, value]) => [
          <dt key={`${key}:`}>{key}</dt>,
          <dd key={key} dir="auto">
            <HighlightedText text={value} terms={terms} />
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
