import { findFolded, fold } from "../../../worker/contract/fold.ts";

const CONTEXT = 70;
const STRIDE = 2000;
const OVERLAP = 200;

/** The words around the first match of the folded `terms`, for a match that a fold hides. */
export function excerptAround(content: string, terms: string[]): string | undefined {
  if (terms.length === 0) return undefined;
  // Folding a piece is far cheaper than locating in it, so only a piece with a match is located in.
  for (let offset = 0; offset < content.length; offset += STRIDE) {
    const piece = content.slice(offset, offset + STRIDE + OVERLAP);
    const folded = fold(piece);
    const [match] = terms.some((term) => folded.includes(term)) ? findFolded(piece, terms) : [];
    if (!match) continue;
    const text = content.slice(Math.max(0, offset + match[0] - CONTEXT), offset + match[1] + CONTEXT);
    return `…${text.toWellFormed().replace(/\s+/g, " ").trim()}…`;
  }
  return undefined;
}
