import { ROOT } from "../../../../worker/contract/ids.ts";
import { RUN, THEME, WIDGET } from "../../../../worker/contract/script-labels.ts";
import { setValues } from "../../../api/attributes.ts";
import { addNote } from "../../../api/tree.ts";
import { t } from "../../../locales/i18n.ts";
import { noteHref } from "../../../ui/href.ts";
import { navigate } from "../../../ui/router.ts";
import { openPanel } from "../../panel/panel-state.ts";
import { habitTracker } from "./habit-tracker.ts";
import { weeklyReview } from "./weekly-review.ts";
import { wordCount } from "./word-count.ts";

export interface Recipe {
  title: string;
  detail: string;
  language: "javascript" | "html" | "css";
  content: string;
  label?: [key: string, value: string];
}

export const examples = (): Recipe[] => [
  {
    title: t("Word count"),
    detail: t("Counts the open note’s words, in the side panel."),
    language: "html",
    content: wordCount(),
    label: [WIDGET, "panel"],
  },
  {
    title: t("Habit tracker"),
    detail: t("A week of boxes to tick, kept as labels in the journal."),
    language: "html",
    content: habitTracker(),
    label: [WIDGET, "body"],
  },
  {
    title: t("Weekly review"),
    detail: t("Gathers the last seven days’ notes, tags and open tasks in a new note."),
    language: "javascript",
    content: weeklyReview(),
    label: [RUN, "button"],
  },
];

const SCRIPT = `// api.search(query)          api.read(note)
// api.create(fields)         api.update(note, fields)
// api.file(note, parent)     api.label(note, key, value)
// api.dayNote(date)
// From the palette or a shortcut, params.note is the open note.
const notes = await api.search("has:todo");
console.log(notes.map((note) => note.title || note.snippet));
return notes.length;
`;

const PANEL = `<p></p>
<script>
  // \`api\` is that of scripts. widget.onChange(fn) hears of every note.
  widget.onNote((note) => {
    document.querySelector("p").textContent = note.title || note.snippet;
  });
</script>
`;

const COLORS = `:root {
  --accent: light-dark(#0b6b62, #6fd6c9);
  --accent-wash: light-dark(#0b6b6218, #6fd6c922);
  --page: light-dark(#f1f6f5, #121817);
  --surface: light-dark(#ffffff, #1b2322);
}
`;

export const starters = (): Recipe[] => [
  { title: t("Script"), detail: t("JavaScript that reads and writes notes."), language: "javascript", content: SCRIPT },
  {
    title: t("Widget"),
    detail: t("HTML that is drawn in the side panel, or as a note."),
    language: "html",
    content: PANEL,
    label: [WIDGET, "panel"],
  },
  {
    title: t("Theme"),
    detail: t("CSS that changes Satchel’s look."),
    language: "css",
    content: COLORS,
    label: [THEME, "on"],
  },
];

/** Files it at the top of the tree, and shows it at work. */
export async function addFrom({ title, language, content, label }: Recipe): Promise<void> {
  const { name } = await addNote({ title, type: "CODE", language, content }, { fileUnder: ROOT });
  if (label) await setValues(name, label[0], [label[1]]);
  navigate(noteHref(name));
  if (label?.[1] === "panel") openPanel();
}
