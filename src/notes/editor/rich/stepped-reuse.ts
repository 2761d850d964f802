import type { MarkdownParser } from "@lezer/markdown";

type Fragment = Parameters<MarkdownParser["createParse"]>[1][number];

const FIRST_STEP = 4000;
const GROWTH = 2;

/**
 * After an edit, the parser reuses whole branches of the old tree only if they are small beside what it has
 * passed already. From the top of a note that is nothing, so it would visit every block for every key.
 * Given the unchanged text in growing steps, it takes a few branches in each.
 */
export const withSteppedReuse = (parser: MarkdownParser): MarkdownParser =>
  parser.configure({
    wrap: (_, input, fragments, ranges) => parser.createParse(input, fragments.flatMap(inSteps), ranges),
  });

function inSteps(fragment: Fragment): Fragment[] {
  const { from, to, tree, offset, openStart } = fragment;
  const steps: Fragment[] = [];
  for (let at = Math.max(FIRST_STEP, from * GROWTH); at < to; at *= GROWTH) {
    // A step ends with a block, and well before the edit, which could make that block longer.
    const end = (tree.topNode.childBefore(at + offset)?.to ?? 0) - offset;
    if (end > (steps.at(-1)?.to ?? from) && end < to - FIRST_STEP)
      steps.push({ from, to: end, tree, offset, openStart, openEnd: false });
  }
  return [...steps, fragment];
}
