import { lexNote } from "../../../../worker/contract/markdown/lex.ts";
import { walk } from "../../../../worker/contract/markdown/tokens.ts";

/** No more of a note is searched for its address. */
const MAX_LENGTH = 20_000;

export interface WebPage {
  url?: URL;
  description: string;
}

/** The first link to the web is the page. It leaves the description only if it is all of its line. */
export function readWebPage(content: string): WebPage {
  let found: { url: URL; raw: string } | undefined;
  walk(lexNote(content.slice(0, MAX_LENGTH)), (token) => {
    // `www.example.org` is a link too, but does not say how to reach it.
    const url = !found && token.type === "link" && !/^www\./i.test(token.raw) && webUrl(token.href);
    if (url) found = { url, raw: token.raw };
  });
  if (!found) return { description: content };
  const { url, raw } = found;
  const lines = content.split("\n");
  const own = raw.startsWith("[") ? -1 : lines.findIndex((line) => line.trim() === raw);
  return { url, description: lines.filter((_, index) => index !== own).join("\n") };
}

/** What a person typed as an address, with or without its `https://`. */
export function typedUrl(typed: string): URL | undefined {
  const text = typed.trim();
  const hasScheme = /^[a-z][a-z\d+.-]*:(?!\d+(\/|$))/i.test(text);
  if (hasScheme) return webUrl(text);
  return /^[^\s/]+[.:][^\s/]+(\/|$)/.test(text) ? webUrl(`https://${text}`) : undefined;
}

/** Puts an address first. Angle brackets keep what a bare link would drop, such as a full stop at its end. */
export function withAddress(content: string, { href }: URL): string {
  const line = readWebPage(href).url?.href === href ? href : `<${href}>`;
  return content.trim() ? `${line}\n\n${content}` : line;
}

function webUrl(text: string): URL | undefined {
  return /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
}
