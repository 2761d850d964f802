import { foldKey, SYNC_CONFLICT } from "../../contract/attribute-keys.ts";
import type { AttributeInput } from "../../contract/attributes.ts";

/** If the attribute is the label that flags a conflict, this gives it with the ids that `idFor` gives its revisions. */
export function withRevisionIds<Attribute extends Pick<AttributeInput, "type" | "key" | "value">>(
  attribute: Attribute,
  idFor: (id: string) => string,
): Attribute {
  if (attribute.type !== "LABEL" || foldKey(attribute.key) !== foldKey(SYNC_CONFLICT)) return attribute;
  const words = attribute.value.split(" ").map((word) => (!word || word.startsWith("@") ? word : idFor(word)));
  return { ...attribute, value: words.join(" ") };
}

/** In JSON, a reference at the start of a line follows the letter of `\n`. */
const REFERENCE = /(?:\b|(?<=\\n))(attachments|memos)\/([A-Za-z\d-]{1,36})/g;

/** Gives a text in which each reference to a note or an attachment has the id that `idFor` gives. */
export const replaceReferences = (text: string, idFor: (collection: "attachments" | "memos", id: string) => string) =>
  text.replace(REFERENCE, (_, collection, id) => `${collection}/${idFor(collection, id)}`);
