import { z } from "zod";
import { Amount, many, Text } from "./reading.ts";

/** The JSON of the Lexical editor, in which Standard Notes keeps its "Super" notes. */

const Node = z.object({
  type: Text,
  text: Text,
  tag: Text,
  url: Text,
  src: Text,
  language: Text,
  format: Amount,
  checked: z.boolean().optional().catch(undefined),
  children: many(z.unknown()),
});

const MAX_DEPTH = 40;
/** By the bit of a text's `format`. */
const STYLES = ["strong", "em", "del", "u", "code", "sub", "sup", "mark"];
const TAGS = new Map(
  Object.entries({
    root: "section",
    paragraph: "div",
    quote: "blockquote",
    table: "table",
    tablerow: "tr",
    tablecell: "td",
    "collapsible-container": "section",
    "collapsible-title": "p",
    "collapsible-content": "section",
    mark: "span",
  }),
);

const escaped = (text: string) => text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** It is not whole if it has a kind of node that HTML has no words for. */
export function lexicalToHtml(json: unknown): { html: string; isWhole: boolean } {
  let isWhole = true;

  function write(given: unknown, depth: number): string {
    const node = depth < MAX_DEPTH ? Node.safeParse(given).data : undefined;
    const { type = "", text = "", format = 0 } = node ?? {};
    const inner = node?.children.map((child) => write(child, depth + 1)).join("") ?? "";
    const within = (tag: string, attributes = "") => `<${tag}${attributes}>${inner}</${tag}>`;
    if (/^(text|hashtag|code-highlight|tab)$/.test(type))
      return STYLES.reduce(
        (html, tag, bit) => (format & (1 << bit) ? `<${tag}>${html}</${tag}>` : html),
        escaped(text),
      );
    if (type === "linebreak") return "<br>";
    if (type === "horizontalrule") return "<hr>";
    if (node && /^(heading|list)$/.test(type) && /^(h[1-6]|[ou]l)$/.test(node.tag)) return within(node.tag);
    // An item that holds only a list stands for the nesting of that list.
    if (node && type === "listitem") return /^<[ou]l>/.test(inner) ? inner : `<li>${box(node.checked)}${inner}</li>`;
    if (node && type === "code") return within("pre", ` class="language-${escaped(node.language)}"`);
    if (node && /link$/.test(type)) return within("a", ` href="${escaped(node.url)}"`);
    if (node?.src) return `<img src="${escaped(node.src)}">`;
    const tag = TAGS.get(type);
    isWhole &&= !!tag;
    return tag ? within(tag) : escaped(text) + inner;
  }

  const html = write(z.object({ root: z.unknown() }).safeParse(json).data?.root, 0);
  return { html, isWhole };
}

const box = (checked?: boolean) => (checked === undefined ? "" : `<input type="checkbox"${checked ? " checked" : ""}>`);
