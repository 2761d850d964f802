import { fold } from "../../../worker/contract/fold.ts";
import type { Tag } from "../../../worker/contract/tags.ts";

const LIMIT = 8;

/** The most used tags of which a level begins with what was typed. */
export function tagsLike(tags: Tag[], typed: string): Tag[] {
  const wanted = `/${fold(typed)}`;
  return tags
    .filter(({ tag }) => `/${fold(tag)}`.includes(wanted))
    .sort((a, b) => b.noteCount - a.noteCount)
    .slice(0, LIMIT);
}
