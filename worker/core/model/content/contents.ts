import { z } from "zod";
import { JOURNAL } from "../../../contract/attribute-keys.ts";
import type { AttributeInput } from "../../../contract/attributes.ts";
import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { utf8 } from "../../kernel/bytes/utf8.ts";
import { CONTENT_FIELDS, type ContentValues, emptyValues, pickValues, withoutUnusedFields } from "../note-fields.ts";
import { MAX_PLAIN_BYTES } from "./envelope.ts";
import { Attributes, type Contents } from "./schemas.ts";

/** A text is taken as it is, so that no limit on input can keep an envelope from opening. */
const ENCRYPTED_FIELDS = CONTENT_FIELDS.map(({ name, schema, empty, isOptional }) => [
  name,
  empty === "" && !isOptional ? z.string() : schema,
]);
const EncryptedContents = z.object({
  ...Object.fromEntries(ENCRYPTED_FIELDS),
  attributes: Attributes,
}) as z.ZodType as z.ZodType<Contents>;

const EMPTY_VALUES = emptyValues(CONTENT_FIELDS) as ContentValues;

export const NO_CONTENTS: Contents = withoutUnusedFields({ ...EMPTY_VALUES, attributes: [] });

/** A journal note's date stays readable. Its id tells the date anyway, and a locked device has to find the day. */
export const staysReadable = ({ type, key, value }: AttributeInput) =>
  type === "LABEL" && key === JOURNAL && /^(all|\d{4}(-W?\d\d){0,2})$/.test(value);

/** Equal for equal contents. */
export function jsonOf(contents: Contents): string {
  const hidden = contents.attributes
    .filter((attribute) => !staysReadable(attribute))
    .map(({ uid, type, key, value, inheritable }) => ({ uid, type, key, value, inheritable }));
  const values = withoutUnusedFields(pickValues(contents, CONTENT_FIELDS));
  return JSON.stringify({ ...values, attributes: hidden });
}

export function checkSize(json: string): void {
  if (3 * json.length <= MAX_PLAIN_BYTES || utf8(json).length <= MAX_PLAIN_BYTES) return;
  throw new ApiError(
    "invalid",
    message("vault.note-too-large", "A protected note may have 12 MB at most, with its attributes."),
  );
}

export function contentsIn(json: string): Contents | undefined {
  try {
    return EncryptedContents.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}

/** The note with other contents. Nothing is left of its own, not even a field that `contents` lacks. */
export function withContents<Note extends Contents>(note: Note, contents: Contents): Note {
  const values = pickValues(contents, CONTENT_FIELDS);
  return withoutUnusedFields({ ...note, ...values, attributes: contents.attributes });
}

/** What the rows of a protected note show. */
export const emptied = <Note extends Contents>(note: Note): Note =>
  withContents(note, { ...NO_CONTENTS, attributes: note.attributes.filter(staysReadable) });
