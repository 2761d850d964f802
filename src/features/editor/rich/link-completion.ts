import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { asTarget, isIdLink, linkKey } from "../../../../worker/contract/markdown/wiki-links.ts";
import { resolveTargets, suggestTargets } from "../../../api/links.ts";
import { getNote } from "../../../api/notes.ts";
import { t } from "../../../ui/i18n.ts";
import { isInCode } from "./markdown-support.ts";

export const LINK = "link";
const HINT_LENGTH = 40;

/** After `[[`, notes; and after `[[Title#`, that note's headings. */
export async function completeLink(context: CompletionContext): Promise<CompletionResult | null> {
  const typed = context.matchBefore(/\[\[[^[\]|]{0,200}/);
  if (!typed || isInCode(context.state, context.pos)) return null;
  const [title = "", heading] = typed.text.slice(2).split("#");
  const options = await (heading === undefined ? notesLike(title) : headingsLike(title, heading)).catch(() => []);
  return { from: typed.from + 2, options, filter: false };
}

async function notesLike(text: string): Promise<Completion[]> {
  const notes = await suggestTargets(text);
  const options = notes.map(({ label, target, parentLabel }) => {
    const shown = label.replace(/[[\]]/g, "");
    return {
      ...option(label || t("Untitled note"), target === label || !shown ? target : `${target}|${shown}`),
      detail: parentLabel && t("in {parent}", { parent: parentLabel.slice(0, HINT_LENGTH) }),
    };
  });
  const isNew = text.trim() && !isIdLink(text) && !notes.some(({ label }) => linkKey(label) === linkKey(text));
  return isNew ? [...options, { ...option(text.trim(), text.trim()), detail: t("new") }] : options;
}

async function headingsLike(title: string, text: string): Promise<Completion[]> {
  const [[name], { headingsOf }] = await Promise.all([resolveTargets([title]), import("../../links/sections.ts")]);
  const headings = name ? headingsOf(await getNote(name)).map((heading) => asTarget(heading.text)) : [];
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
