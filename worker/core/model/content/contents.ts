import { z } from "zod";
import { JOURNAL } from "../../../contract/attribute-keys.ts";
import { AttributeInput } from "../../../contract/attributes.ts";
import { ApiError } from "../../../contract/errors.ts";
import { Location } from "../../../contract/notes.ts";
import { Id } from "../../../contract/wire.ts";
import { utf8 } from "../../kernel/bytes/utf8.ts";
import { listOf } from "../../kernel/entities/schemas.ts";
import { MAX_PLAIN_BYTES } from "./envelope.ts";

/** What the envelope of a note or a revision holds. */
const Contents = z.object({
  title: z.string(),
  content: z.string(),
  frontMatter: z.string(),
  sourcePath: z.string(),
  location: Location.nullable(),
  attributes: listOf(AttributeInput.extend({ uid: Id })),
});
export type Contents = z.output<typeof Contents>;

export const NO_CONTENTS: Contents = {
  title: "",
  content: "",
  frontMatter: "",
  sourcePath: "",
  location: null,
  attributes: [],
};

/** A journal note's date stays readable. Its id tells the date anyway, and a locked device has to find the day. */
export const isExposed = ({ type, key, value }: AttributeInput) =>
  type === "LABEL" && key === JOURNAL && /^(all|\d{4}(-W?\d\d){0,2})$/.test(value);

/** Equal for equal contents. */
export function jsonOf({ title, content, frontMatter, sourcePath, location, attributes }: Contents): string {
  const hidden = attributes
    .filter((attribute) => !isExposed(attribute))
    .map(({ uid, type, key, value, inheritable }) => ({ uid, type, key, value, inheritable }));
  return JSON.stringify({ title, content, frontMatter, sourcePath, location, attributes: hidden });
}

export function checkSize(json: string): void {
  if (3 * json.length <= MAX_PLAIN_BYTES || utf8(json).length <= MAX_PLAIN_BYTES) return;
  throw new ApiError("invalid", "A protected note may have 12 MB at most, with its attributes.");
}

export function contentsIn(json: string): Contents | undefined {
  try {
    return Contents.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}

/** What the rows of a protected note show. */
export const emptied = <Note extends Contents>(note: Note): Note => ({
  ...note,
  ...NO_CONTENTS,
  attributes: note.attributes.filter(isExposed),
});
