import { html, raw } from "hono/html";
import { directionOf, RIGHT_TO_LEFT } from "../../worker/contract/direction.ts";
import { lexNote } from "../../worker/contract/markdown/lex.ts";
import { plainText, textRuns } from "../../worker/contract/markdown/plain-text.ts";
import { childLists, type NoteToken, walk } from "../../worker/contract/markdown/tokens.ts";
import { isMarkdown } from "../../worker/contract/note-types.ts";
import { textOf } from "../../worker/contract/text-of.ts";
import type { TypedText } from "../../worker/core/kernel/text/parse-text.ts";
import { type Site, urlsOf } from "./site.ts";

export type Markup = ReturnType<typeof html>;

const MAX_LINKS_RESOLVED = 200;
const FILE_PATH = /^\/?file\/attachments\/[\w-]+(\/[^/\\]*)?$/;
const CALLOUT_KIND = /^\s*\[!\w+\]/;
const INLINE_TAGS: Partial<Record<NoteToken["type"], string>> = {
  strong: "strong",
  em: "em",
  del: "del",
};

/** Work whose cost a note decides. It needs no database, so another thread can do it. */
export const PAGE_WORK = { linkTargets, renderText };

function linkTargets(content: string): string[] {
  const found = new Set<string>();
  walk(lexNote(content), (token) => token.type === "wikiLink" && found.add(token.target));
  return [...found].slice(0, MAX_LINKS_RESOLVED);
}

/**
 * `links` has the note's name for each wiki link's target that the visitor may read.
 * There is no DOM here to sanitise with, so HTML in a note gives its text alone.
 */
export function renderText(note: TypedText, site: Site, links: Map<string, string | undefined>): string {
  const urls = urlsOf(site);
  const linkedPictures = new Set<NoteToken>();

  function urlOf(href: string): string | undefined {
    if (FILE_PATH.test(href)) return urls.fileUrl(href);
    if (/^\/?memos\/[\w-]+$/.test(href)) return urls.noteUrl(href.replace(/^\//, ""));
    return /^(https?|mailto|tel):/i.test(href) ? href : undefined;
  }

  const inside = (token: NoteToken) => childLists(token).flat().map(draw);
  const wrap = (tag: string, content: unknown, attributes: Markup | "" = "") =>
    html`<${raw(tag)}${attributes}>${content}</${raw(tag)}>`;

  const isBidirectional = RIGHT_TO_LEFT.test(note.content);
  function dir(...tokens: NoteToken[]): Markup | "" {
    if (!isBidirectional) return "";
    const text = plainText([...textRuns(tokens)].flatMap((run) => run.tokens));
    const direction = directionOf(text.replace(CALLOUT_KIND, ""));
    return direction ? html` dir="${direction}"` : "";
  }

  function draw(token: NoteToken): Markup | string {
    const tag = INLINE_TAGS[token.type];
    if (tag) return wrap(tag, inside(token));
    switch (token.type) {
      case "paragraph":
        return wrap("p", inside(token), dir(token));
      case "blockquote":
        return wrap("blockquote", inside(token), dir(token));
      case "heading":
        return wrap(`h${Math.min(6, token.depth + 1)}`, inside(token), dir(token));
      case "list":
        return token.ordered
          ? html`<ol start="${token.start}"${dir(token)}>${inside(token)}</ol>`
          : wrap("ul", inside(token), dir(token));
      case "list_item":
        return token.task
          ? html`<li class="task"${dir(token)}>${inside(token)}</li>`
          : wrap("li", inside(token), dir(token));
      case "checkbox":
        return token.checked ? "☑ " : "☐ ";
      case "table": {
        const row = (cells: typeof token.header) =>
          wrap(
            "tr",
            cells.map(({ header, tokens }) =>
              wrap(header ? "th" : "td", (tokens as NoteToken[]).map(draw), dir(...(tokens as NoteToken[]))),
            ),
          );
        return wrap("table", [token.header, ...token.rows].map(row), dir(token));
      }
      case "code":
      case "mathBlock":
        return wrap("pre", wrap("code", token.text));
      case "codespan":
      case "math":
        return wrap("code", token.text);
      case "plain":
        return wrap("pre", token.raw);
      case "hr":
      case "br":
        return raw(`<${token.type}>`);
      case "link": {
        const url = urlOf(token.href);
        if (!url) return html`${inside(token)}`;
        walk([token], (part) => part.type === "image" && linkedPictures.add(part));
        return html`<a href="${url}" rel="nofollow noreferrer">${inside(token)}</a>`;
      }
      case "image": {
        const url = urlOf(token.href);
        if (!url) return token.text;
        if (url.startsWith(`${site.origin}/file/attachments/`))
          return html`<img src="${urls.pictureUrl(url)}" alt="${token.text}" loading="lazy">`;
        // A picture from the web would tell its host who is reading, so it is a link. Links cannot be nested.
        if (linkedPictures.has(token)) return token.text || url;
        return html`<a href="${url}" rel="nofollow noreferrer">${token.text || url}</a>`;
      }
      case "wikiLink": {
        const name = links.get(token.target);
        return name ? html`<a href="${urls.noteUrl(name)}">${token.text}</a>` : token.text;
      }
      case "tag":
      case "mention":
        return html`<span class="tag">${token.raw}</span>`;
      case "footnoteRef":
        return wrap("sup", token.label);
      case "footnote":
        return html`<div class="quiet"${dir(token)}><sup>${token.label}</sup> ${inside(token)}</div>`;
      default:
        return childLists(token).length > 0 ? html`${inside(token)}` : plainText([token]);
    }
  }

  const text = isMarkdown(note.type) ? lexNote(note.content).map(draw) : renderSource(note);
  return String(html`${text}`);
}

function renderSource(note: TypedText): Markup {
  if (note.type !== "DRAWING") return html`<pre><code>${note.content}</code></pre>`;
  const lines = textOf(note).split("\n");
  return html`<p class="quiet">This is a drawing, which only the app can show.</p>${lines.map((line) => line && html`<p>${line}</p>`)}`;
}
