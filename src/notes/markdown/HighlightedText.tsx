import { findFolded } from "../../../worker/contract/fold.ts";

/** Plain text with what matches the folded `terms` marked. */
export function HighlightedText({ text, terms = [] }: { text: string; terms?: string[] }) {
  const ranges = terms.length > 0 ? findFolded(text, terms) : [];
  return (
    <>
      {ranges.map(([start, end], index) => [
        text.slice(ranges[index - 1]?.[1] ?? 0, start),
        <mark key={start}>{text.slice(start, end)}</mark>,
      ])}
      {text.slice(ranges.at(-1)?.[1] ?? 0)}
    </>
  );
}
