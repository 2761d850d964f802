import type { AttributeType } from "../../../contract/attributes.ts";
import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { Note } from "../../../contract/notes.ts";
import { textOf } from "../../../contract/text-of.ts";

export const outOfReach = () =>
  new ApiError("forbidden", message("script.reaches-protected", "Scripts and widgets cannot reach protected notes."));

export function requireUnprotected(note: Note): Note {
  if (note.protected) throw outOfReach();
  return note;
}

/** A note as scripts and widgets see it. */
export function presentToScript(note: Note) {
  const { name, title, content, type, language, tags, pinned, createTime, updateTime, etag } = note;
  return {
    name,
    title,
    content,
    // Only a drawing has words apart from its content. Any other note would be sent twice.
    ...(type === "DRAWING" && { words: textOf(note) }),
    type,
    language,
    snippet: note.snippet,
    tags,
    labels: valuesByKey(note, "LABEL"),
    relations: valuesByKey(note, "RELATION"),
    parents: note.placements.map(({ parent }) => parent),
    pinned,
    archived: note.state === "ARCHIVED",
    createTime,
    updateTime,
    etag,
  };
}

function valuesByKey({ attributes }: Note, wanted: AttributeType): Record<string, string[]> {
  const values = new Map<string, string[]>();
  for (const { type, key, value } of attributes)
    if (type === wanted) values.set(key, [...(values.get(key) ?? []), value]);
  return Object.fromEntries(values);
}
