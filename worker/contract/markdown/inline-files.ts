const INLINE_FILE = /(\bdata:[\w.+/;=-]{0,100};base64,)[A-Za-z\d+/=]+/g;

/** A text without the bytes of its `data:` addresses, which are none of its words. */
export const withoutInlineFiles = (text: string) => text.replace(INLINE_FILE, "$1");

/** Where in a text those bytes are. */
export function inlineFileBytes(text: string): { from: number; to: number }[] {
  return [...text.matchAll(INLINE_FILE)].map((match) => {
    const [address, start = ""] = match;
    return { from: match.index + start.length, to: match.index + address.length };
  });
}

/** The place in a text that has `length` characters before it, where the bytes of `data:` addresses do not count. */
export function placeAfter(text: string, length: number): number {
  let place = length;
  for (let searched = 0; searched < place; ) {
    const found = text.slice(searched, place).search(INLINE_FILE);
    if (found < 0) break;
    const [match] = text.slice(searched + found).matchAll(INLINE_FILE);
    const [address = "", start = ""] = match ?? [];
    place += address.length - start.length;
    searched += found + address.length;
  }
  return place;
}
