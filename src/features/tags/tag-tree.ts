import type { Tag } from "../../../worker/contract/tags.ts";

export interface TagNode extends Tag {
  /** The part of the path below the parent. */
  label: string;
  children: TagNode[];
}

const collator = new Intl.Collator(undefined, { numeric: true });

/** Nests tags by their paths, each level in alphabetical order. */
export function tagTree(tags: Tag[]): TagNode[] {
  const nodes = new Map<string, TagNode>(tags.map((tag) => [tag.tag, { ...tag, label: tag.tag, children: [] }]));
  const roots: TagNode[] = [];
  for (const node of [...nodes.values()].sort((a, b) => collator.compare(a.tag, b.tag))) {
    const parent = nodes.get(node.tag.slice(0, Math.max(0, node.tag.lastIndexOf("/"))));
    if (parent) node.label = node.tag.slice(parent.tag.length + 1);
    (parent?.children ?? roots).push(node);
  }
  return roots;
}
