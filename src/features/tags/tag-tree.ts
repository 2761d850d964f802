import { fold } from "../../../worker/contract/fold.ts";
import type { Tag } from "../../../worker/contract/tags.ts";

export interface TagNode extends Tag {
  /** The part of the path below the parent. */
  label: string;
  pinned: boolean;
  /** Another tag differs from it only in case or accents. */
  hasTwin: boolean;
  children: TagNode[];
}

const collator = new Intl.Collator(undefined, { numeric: true });

/** Nests tags by their paths, each level in alphabetical order. Pinned tags stand at the top, whatever their level. */
export function tagTree(tags: Tag[], isPinned: (tag: string) => boolean): TagNode[] {
  const alike = new Map<string, Tag[]>();
  for (const tag of tags) alike.set(fold(tag.tag), [...(alike.get(fold(tag.tag)) ?? []), tag]);
  const nodes = new Map<string, TagNode>();
  for (const group of alike.values()) {
    for (const tag of group)
      nodes.set(tag.tag, {
        ...tag,
        label: tag.tag,
        pinned: isPinned(tag.tag),
        hasTwin: group.length > 1,
        children: [],
      });
  }
  const roots: TagNode[] = [];
  for (const node of [...nodes.values()].sort(
    (a, b) => Number(b.pinned) - Number(a.pinned) || collator.compare(a.tag, b.tag),
  )) {
    const parent = node.pinned ? undefined : nodes.get(node.tag.slice(0, Math.max(0, node.tag.lastIndexOf("/"))));
    if (parent) node.label = node.tag.slice(parent.tag.length + 1);
    (parent?.children ?? roots).push(node);
  }
  return roots;
}
