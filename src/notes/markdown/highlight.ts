import { findFolded } from "../../../worker/contract/fold.ts";

const MAX_MARKS = 500;

/** Wraps what matches the folded `terms` in `<mark>`, also where a match spans bold text or a link. */
export function highlight(root: Node, terms: string[]): void {
  if (terms.length === 0) return;
  const nodes: { node: Text; start: number }[] = [];
  let text = "";
  const walker = document.createTreeWalker(root);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    if (node.nodeName === "BR") text += "\n";
    if (!(node instanceof Text)) continue;
    nodes.push({ node, start: text.length });
    text += node.data;
  }
  // Last match first, so that splitting a node leaves the offsets before it valid.
  for (const [from, to] of findFolded(text, terms).slice(0, MAX_MARKS).reverse()) {
    for (const { node, start } of nodes) {
      if (start < to && start + node.length > from) mark(node, Math.max(from - start, 0), to - start);
    }
  }
}

function mark(node: Text, from: number, to: number): void {
  if (to < node.length) node.splitText(to);
  const matched = node.splitText(from);
  const element = document.createElement("mark");
  matched.replaceWith(element);
  element.append(matched);
}
