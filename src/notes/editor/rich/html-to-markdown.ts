import { gfm } from "@joplin/turndown-plugin-gfm";
import Turndown from "turndown";
import { fromBase64 } from "../../../../worker/contract/base64.ts";

const STRUCTURE = "a[href], b, strong, i, em, s, del, h1, h2, h3, h4, h5, h6, li, table, pre, code, img, blockquote";
const MAX_ELEMENTS = 20_000;
const DATA_IMAGE = /^data:(image\/(\w+)[^;,]*);base64,([\w+/=]+)$/;

const turndown = new Turndown({
  headingStyle: "atx",
  codeBlockStyle: "fenced",
  bulletListMarker: "-",
  emDelimiter: "*",
  hr: "---",
  br: "",
}).use(gfm);

const escapeMarkdown = turndown.escape.bind(turndown);
turndown.escape = (text) => escapeMarkdown(text).replace(/<(?=[a-z/!])|&(?=#?\w+;)/gi, "\\$&");

/** Gives nothing where the plain text says as much, as with code copied from an editor. `store` gives an embedded image an address. */
export function htmlToMarkdown(html: string, store: (image: File) => string): string {
  const { body } = new DOMParser().parseFromString(html, "text/html");
  if (body.querySelectorAll("*").length > MAX_ELEMENTS) return "";
  for (const unseen of body.querySelectorAll("script, style, title, template")) unseen.remove();
  readStyles(body);
  if (!body.querySelector(STRUCTURE)) return "";
  for (const image of body.querySelectorAll("img")) {
    const [, type, extension, base64] = DATA_IMAGE.exec(image.getAttribute("src") ?? "") ?? [];
    const bytes = base64 && fromBase64(base64);
    if (!bytes) continue;
    image.setAttribute("src", store(new File([bytes], `image.${extension}`, { type })));
  }
  // Turndown takes only `<pre><code>` for a code block.
  for (const pre of body.querySelectorAll("pre:not(:has(> code))")) {
    pre.replaceChildren(Object.assign(body.ownerDocument.createElement("code"), { textContent: pre.textContent }));
  }
  return turndown.turndown(body).replace(/^( *(?:-|\d+\.)) {2,3}(?=\S)/gm, "$1 ");
}

/** Google Docs wraps everything in a `<b>` that is not bold, and formats with styles. */
function readStyles(body: HTMLElement): void {
  for (const bold of body.querySelectorAll<HTMLElement>("b"))
    if (bold.style.fontWeight === "normal") bold.replaceWith(...bold.childNodes);
  if (body.querySelector("div[style*='white-space: pre']")) return;
  for (const span of body.querySelectorAll<HTMLElement>(
    ":not(h1, h2, h3, h4, h5, h6, b, strong, i, em) > span[style]",
  )) {
    const { fontWeight, fontStyle } = span.style;
    const tags = [(fontWeight === "bold" || Number(fontWeight) >= 600) && "strong", fontStyle === "italic" && "em"];
    for (const tag of tags.filter((name) => name !== false)) {
      const wrapper = body.ownerDocument.createElement(tag);
      wrapper.append(...span.childNodes);
      span.append(wrapper);
    }
  }
}
