import { ID_PATTERN } from "../ids.ts";
import { entityAt, readTag } from "./tags.ts";
import { asNoteTokens, childLists, type NoteToken } from "./tokens.ts";

const MENTION = /(?<![A-Za-z\d-])@([A-Za-z\d-]+)/y;

/**
 * Splits `#tags` and `@mentions` out of ordinary text, in place. It runs after GFM parsing,
 * which has by then claimed code, links, addresses, escapes and maths.
 */
export function markReferences(tokens: NoteToken[]): void {
  let inHtmlLink = false;
  for (const token of tokens.splice(0)) {
    if (token.type === "html" && "inLink" in token) inHtmlLink = token.inLink;
    if (token.type === "text" && !token.tokens && !token.escaped && !inHtmlLink) {
      for (const piece of splitText(token.raw)) tokens.push(piece);
      continue;
    }
    tokens.push(token);
    if (token.type === "link" || token.type === "image" || token.type === "plain" || inHtmlLink) continue;
    for (const children of childLists(token)) markReferences(asNoteTokens(children));
  }
}

export function splitText(text: string): NoteToken[] {
  const pieces: NoteToken[] = [];
  let done = 0;
  // What follows `#` in a `[[wiki link]]` is a heading.
  const openers = /[#@&]|\[\[[^[\]\n]*\]\]/g;
  for (let opener = openers.exec(text); opener; opener = openers.exec(text)) {
    const reference = referenceAt(text, opener.index);
    openers.lastIndex = opener.index + (reference?.raw ?? entityAt(text, opener.index) ?? opener[0]).length;
    if (!reference) continue;
    if (opener.index > done) pieces.push(textToken(text.slice(done, opener.index)));
    pieces.push(reference);
    done = openers.lastIndex;
  }
  if (done < text.length) pieces.push(textToken(text.slice(done)));
  return pieces;
}

export const textToken = (raw: string): NoteToken => ({ type: "text", raw, text: raw });

function referenceAt(text: string, index: number): NoteToken | undefined {
  const match = readTag(text, index);
  if (match) return { type: "tag", raw: text.slice(index, match.end), tag: match.tag };
  MENTION.lastIndex = index;
  const [raw, username] = MENTION.exec(text) ?? [];
  return raw && username && ID_PATTERN.test(username) ? { type: "mention", raw, username } : undefined;
}
