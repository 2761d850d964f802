import type { Element, ElementContent } from "hast";
import { BadEntry } from "../source/source.ts";
import { type Rewrite, tidy } from "./tidy.ts";
import { hasUnshownParts, htmlToMarkdown } from "./to-markdown.ts";
import { attribute, find, parseHtml, textOf } from "./tree.ts";

/** The steps from a page of HTML to Markdown. What they take and give can be copied to another thread, but for a `Rewrite`. */

const META_NAMES = {
  tags: /^(keywords|tags?)$/i,
  created: /^(created|date)$/i,
  updated: /^(updated|modified|changed)$/i,
};

export interface PageFacts {
  ownTitle: string;
  /** From its `meta` elements. */
  meta: Partial<Record<keyof typeof META_NAMES, string>>;
  /** Why the Markdown lacks something, if it does. */
  loss?: string;
}

const plain = (text: string) => text.replace(/\s+/g, " ").trim();

export function convertPage(html: string, title?: string): PageFacts & { markdown: string } {
  const { tidied, ...facts } = tidyPage(parsePage(html), title);
  return { ...facts, markdown: htmlToMarkdown(tidied) };
}

/** Gives nothing if it is too intricate. */
export function parsePage(html: string): Element | undefined {
  try {
    return parseHtml(html);
  } catch (error) {
    if (error instanceof BadEntry) return undefined;
    throw error;
  }
}

/** A first heading that repeats the note's `title` is left out. */
export function tidyPage(
  root: Element | undefined,
  title?: string,
  rewrite?: Rewrite,
): PageFacts & { tidied: ElementContent[] } {
  if (!root) return { ownTitle: "", meta: {}, loss: "Its HTML is too intricate to convert", tidied: [] };
  const named = find(root, ({ tagName }) => tagName === "title" || tagName === "svg");
  const ownTitle = named?.tagName === "title" ? plain(textOf(named)) : "";
  const heading = find(root, ({ tagName }) => tagName === "h1");
  const repeat = heading && plain(textOf(heading)) === plain(title ?? ownTitle) ? heading : undefined;
  return {
    ownTitle,
    meta: Object.fromEntries(Object.entries(META_NAMES).map(([key, names]) => [key, metaOf(root, names)])),
    tidied: tidy(root, (node, parent) => (node === repeat ? [] : rewrite?.(node, parent))),
    loss: hasUnshownParts(root) ? "It has a drawing, a formula or a plug-in that Markdown cannot hold" : undefined,
  };
}

function metaOf(root: Element, names: RegExp): string | undefined {
  const isWanted = (node: Element) =>
    node.tagName === "meta" && names.test(attribute(node, "name") + attribute(node, "itemprop"));
  const node = find(root, isWanted);
  return node && attribute(node, "content");
}
