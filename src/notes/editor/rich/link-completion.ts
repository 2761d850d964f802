import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { asTarget, isIdLink, linkKey } from "../../../../worker/contract/markdown/wiki-links.ts";
import { resolveTargets, suggestTargets } from "../../../api/links.ts";
import { getNote } from "../../../api/notes.ts";
import { t } from "../../../locales/i18n.ts";
import { refLabel } from "../../links/NoteLink.tsx";
import type { EditorHost } from "../../registries.ts";
import { isInCode } from "./markdown-support.ts";

export const LINK = "link";
const HINT_LENGTH = 40;

/** After `[[`, notes; and after `[[Title#`, that note's headings. */
export async function completeLink(
  context: CompletionContext,
  { isProtected }: EditorHost,
): Promise<CompletionResult | null> {
  const typed = context.matchBefore(/\[\[[^[\]|]{0,200}/);
  if (!typed || isInCode(context.state, context.pos)) return null;
  const [title = "", heading] = typed.text.slice(2).split("#");
  const finding = heading === undefined ? notesLike(title) : headingsLike(title, heading, !!isProtected);
  const options = await finding.catch(() => []);
  return { from: typed.from + 2, options, filter: false };
}

async function notesLike(text: string): Promise<Completion[]> {
  const notes = await suggestTargets(text);
  const secrets = await Promise.all(notes.map(({ name, target }) => target === name && isSecret(name)));
  const options = notes.map((note, index) => {
    const { label, target, parentLabel } = note;
    const shown = secrets[index] ? "" : label.replace(/[[\]]/g, "");
    return {
      ...option(refLabel(note), target === label || !shown ? target : `${target}|${shown}`),
      detail: parentLabel && t("in {parent}", { parent: parentLabel.slice(0, HINT_LENGTH) }),
    };
  });
  const isNew = text.trim() && !isIdLink(text) && !notes.some(({ label }) => linkKey(label) === linkKey(text));
  return isNew ? [...options, { ...option(text.trim(), text.trim()), detail: t("new") }] : options;
}

/** A protected note's title is never written into a link, because the note that has the link may be plain, now or later. */
const isSecret = (name: string) =>
  getNote(name).then(
    (note) => !!note.protected,
    () => true,
  );

async function headingsLike(title: string, text: string, isInProtected: boolean): Promise<Completion[]> {
  const [[name], { headingsOf }] = await Promise.all([resolveTargets([title]), import("../../links/sections.ts")]);
  const note = name ? await getNote(name) : undefined;
  if (!note || (note.protected && !isInProtected)) return [];
  const headings = headingsOf(note).map((heading) => asTarget(heading.text));
  return headings
    .filter((heading) => linkKey(heading).includes(linkKey(text)))
    .map((heading) => option(heading, `${title}#${heading}`));
}

const option = (label: string, inside: string): Completion => ({
  label,
  type: LINK,
  apply(view, _, from, to) {
    const rest = /^[^[\]\n]*\]\]/.exec(view.state.sliceDoc(to, to + 200))?.[0] ?? "";
    // The rest of a link that is being changed keeps its heading and its text.
    const insert = inside + (rest.replace(inside.includes("|") ? /^[^\]]*/ : /^[^#|\]]*/, "") || "]]");
    view.dispatch({
      changes: { from, to: to + rest.length, insert },
      selection: { anchor: from + insert.length },
      userEvent: "input.complete",
    });
  },
});
