import { Marked, type RendererExtension } from "marked";
import { GFM } from "../../../worker/contract/markdown/lex.ts";
import { asNoteTokens, type NoteToken } from "../../../worker/contract/markdown/tokens.ts";
import { t } from "../../ui/i18n.ts";
import { searchHref } from "../../ui/router.ts";
import { ALLOWED_TAGS, sanitize } from "./sanitize.ts";

const escapeHtml = (text: string) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const tagLink = (tag: string, label: string) =>
  `<a data-tag href="${escapeHtml(searchHref(`#${tag}`))}">${escapeHtml(label)}</a>`;

function renders<Type extends NoteToken["type"]>(
  name: Type,
  render: (token: NoteToken & { type: Type }) => string,
): RendererExtension {
  return { name, renderer: (token) => render(token as NoteToken & { type: Type }) };
}

const marked = new Marked(GFM, {
  extensions: [
    renders("tag", ({ tag, raw }) => tagLink(tag, raw)),
    renders("mention", ({ raw }) => escapeHtml(raw)),
    renders("math", ({ raw }) => escapeHtml(raw)),
    renders("mathBlock", ({ raw }) => `<p>${escapeHtml(raw)}</p>`),
    renders("plain", ({ tokens }) => {
      const pieces = asNoteTokens(tokens).map((piece) =>
        piece.type === "tag" ? tagLink(piece.tag, piece.raw) : escapeHtml(piece.raw),
      );
      return `<p data-plain>${pieces.join("")}</p>`;
    }),
  ],
  renderer: {
    checkbox: ({ checked }) => `<input type="checkbox" disabled aria-label="${t("Task")}" ${checked ? "checked" : ""}>`,
    // Sanitising alone would make `List<String>` lose a word, so unknown tags are shown as typed.
    html: ({ text }) =>
      text.replace(/<(?=\/?([a-z][\w:-]*))/gi, (open, name: string) =>
        ALLOWED_TAGS.includes(name.toLowerCase()) ? open : "&lt;",
      ),
    text: (token) => ("escaped" in token && token.escaped ? escapeHtml(token.raw) : false),
  },
});

/** Blocks of a note as DOM that is safe to show. */
export const renderBlocks = (blocks: NoteToken[]): DocumentFragment => sanitize(marked.parser(blocks));
