import { Marked, type RendererExtension } from "marked";
import { GFM } from "../../../worker/contract/markdown/lex.ts";
import { asNoteTokens, type NoteToken } from "../../../worker/contract/markdown/tokens.ts";
import { noteLinkOf } from "../../../worker/contract/markdown/wiki-links.ts";
import { searchHref } from "../../ui/href.ts";
import { ALLOWED_TAGS } from "./allowed.ts";

/** Tokens as HTML, still to be sanitised. It needs no DOM, so a worker can run it, and `sanitize` adds the UI's words. */

/** The number of each task box and footnote, which depends on the whole note. */
export const numbering = new WeakMap<object, { number: number; label?: string }>();

/** A tag whose attributes have values, unlike the `<b and c>` of `a<b and c>d`; or a comment that ends. */
const MARKUP =
  /<\/?([a-z][\w:-]*)(?:\s+(?:open|[\w:-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'|[^\s"'<>]+)))*\s*\/?>|<!--[^<]*?-->|</gi;
const CALLOUT = /^<p>\[!(\w+)\]([+-]?) *(.*?)(<br>|<\/p>)/;

const escapeHtml = (text: string) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const tagLink = (tag: string, label: string) =>
  `<a data-tag="${escapeHtml(tag)}" href="${escapeHtml(searchHref(`#${tag}`))}">${escapeHtml(label)}</a>`;

/** Until `link-up.ts` has looked its note up, it leads to a search. */
function noteLink({ target, heading }: { target: string; heading: string }, html: string, embed = false): string {
  if (!target) return `<a href="#${escapeHtml(headingSlug(heading))}">${html}</a>`;
  const data = `data-link="${escapeHtml(target)}" data-heading="${escapeHtml(heading)}"${embed ? " data-embed" : ""}`;
  return `<a ${data} href="${escapeHtml(searchHref(target))}">${html}</a>`;
}

export const headingSlug = (text: string) =>
  encodeURI(
    text
      .toWellFormed()
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  ).toLowerCase();

function renders<Type extends NoteToken["type"]>(
  name: Type,
  render: (token: NoteToken & { type: Type }) => string,
): RendererExtension {
  return { name, renderer: (token) => render(token as NoteToken & { type: Type }) };
}

function callout(body: string): string | undefined {
  const [head, kind = "", fold, title, end] = CALLOUT.exec(body) ?? [];
  if (!head) return undefined;
  const heading = title || kind.charAt(0).toUpperCase() + kind.slice(1).toLowerCase();
  const [box, top] = fold ? ["details", "summary"] : ["div", "p"];
  const rest = (end === "<br>" ? "<p>" : "") + body.slice(head.length);
  return `<${box} data-callout="${kind.toLowerCase()}"${fold === "+" ? " open" : ""}><${top}>${heading}</${top}>${rest}</${box}>`;
}

const marked: Marked = new Marked(GFM, {
  extensions: [
    renders("tag", ({ tag, raw }) => tagLink(tag, raw)),
    renders("wikiLink", (token) => noteLink(token, escapeHtml(token.text), token.embed)),
    renders("mention", ({ raw, username }) => `<a data-mention="${username}">${raw}</a>`),
    renders(
      "math",
      ({ raw, text, display }) =>
        `<span data-math="${escapeHtml(text)}"${display ? " data-display" : ""}>${escapeHtml(raw)}</span>`,
    ),
    renders(
      "mathBlock",
      ({ raw, text }) => `<div data-math="${escapeHtml(text)}" data-display>${escapeHtml(raw)}</div>`,
    ),
    renders("footnoteRef", (token) => {
      const number = numbering.get(token)?.number;
      return `<sup><a href="#footnote-${number}" data-anchor="reference-${number}">${number}</a></sup>`;
    }),
    renders("footnote", (token) => {
      const number = numbering.get(token)?.number;
      const back = `<a href="#reference-${number}">${number}.</a>`;
      return `<p data-footnote data-anchor="footnote-${number}">${back} ${marked.Parser.parseInline(token.tokens, marked.defaults)}</p>`;
    }),
    renders("plain", ({ tokens }) => {
      const pieces = asNoteTokens(tokens).map((piece) =>
        piece.type === "tag" ? tagLink(piece.tag, piece.raw) : escapeHtml(piece.raw),
      );
      return `<p data-plain>${pieces.join("")}</p>`;
    }),
  ],
  renderer: {
    link(token) {
      const link = noteLinkOf(token);
      return link ? noteLink(link, this.parser.parseInline(token.tokens)) : false;
    },
    checkbox(token) {
      const { number, label = "" } = numbering.get(token) ?? {};
      return `<input type="checkbox" data-task="${number}" data-text="${escapeHtml(label)}" aria-label="${escapeHtml(label)}"${token.checked ? " checked" : ""}>`;
    },
    code: ({ text, lang }) =>
      `<pre data-language="${escapeHtml(lang?.split(/\s/)[0]?.toLowerCase() ?? "")}"><code>${escapeHtml(text)}</code></pre>`,
    blockquote({ tokens }) {
      const body = this.parser.parse(tokens);
      return callout(body) ?? `<blockquote>${body}</blockquote>`;
    },
    // Sanitising alone would make `List<String>` lose a word, so what is not allowed is shown as typed.
    html: ({ text }) =>
      text.replace(MARKUP, (markup, name?: string) =>
        (name ? ALLOWED_TAGS.includes(name.toLowerCase()) : markup !== "<") ? markup : markup.replaceAll("<", "&lt;"),
      ),
    text: (token) => ("escaped" in token && token.escaped ? escapeHtml(token.raw) : false),
  },
});

export const blocksToHtml = (blocks: NoteToken[]): string => marked.parser(blocks);
