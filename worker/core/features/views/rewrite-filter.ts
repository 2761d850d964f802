import { type RewriteTerm, rewriteSearch } from "./rewrite-search.ts";

/*
 * A note is renamed within a transaction, which cannot wait for the CEL parser to load. So the calls of `search` are found by
 * their spelling. Comments and other quoted texts are matched too, so that nothing within them is taken for a call.
 */
const RAW_TEXT = /[rR](?:""".*?"""|'''.*?'''|"[^"]*"|'[^']*')/s.source;
const ESCAPED_TEXT = /"""(?:\\.|[^\\])*?"""|'''(?:\\.|[^\\])*?'''|"(?:\\.|[^\\"])*"|'(?:\\.|[^\\'])*'/s.source;
const QUOTED = new RegExp(`//[^\\n]*|(\\bsearch[\\s(]+)?(${RAW_TEXT}|${ESCAPED_TEXT})`, "gs");
const ESCAPE = /\\(?:([xX][\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})|([0-3][0-7]{2})|(.))/gs;
const CONTROL_CHARACTERS: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** Rewrites the search in each `search("…")` of a CEL filter. */
export function rewriteSearchCalls(filter: string, rewrite: RewriteTerm): string {
  return filter.replace(QUOTED, (source, call: string | undefined, quoted: string) => {
    if (!call) return source;
    const search = unquote(quoted);
    const rewritten = rewriteSearch(search, rewrite);
    return rewritten === search ? source : call + JSON.stringify(rewritten);
  });
}

/** Rewrites the quoted texts of a CEL filter that are no searches. */
export function rewriteQuotedTexts(filter: string, rewrite: (text: string) => string): string {
  return filter.replace(QUOTED, (source, call: string | undefined, quoted: string | undefined) => {
    if (call || !quoted) return source;
    const text = unquote(quoted);
    const rewritten = rewrite(text);
    return rewritten === text ? source : JSON.stringify(rewritten);
  });
}

function unquote(quoted: string): string {
  const [, raw, , text = ""] = /^([rR])?("""|'''|"|')(.*)\2$/s.exec(quoted) ?? [];
  if (raw) return text;
  return text.replace(ESCAPE, (_, hex: string | undefined, octal: string | undefined, character: string) => {
    if (hex) return String.fromCodePoint(Math.min(Number.parseInt(hex.slice(1), 16), 0x10ffff));
    if (octal) return String.fromCodePoint(Number.parseInt(octal, 8));
    return CONTROL_CHARACTERS[character] ?? character;
  });
}
