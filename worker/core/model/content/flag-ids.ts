import { foldKey, SYNC_CONFLICT } from "../../../contract/attribute-keys.ts";
import type { AttributeInput } from "../../../contract/attributes.ts";

/** If the attribute is the label that `flag.ts` describes, this gives it with the ids that `idFor` gives its revisions. */
export function withRevisionIds<Attribute extends Pick<AttributeInput, "type" | "key" | "value">>(
  attribute: Attribute,
  idFor: (id: string) => string,
): Attribute {
  if (attribute.type !== "LABEL" || foldKey(attribute.key) !== foldKey(SYNC_CONFLICT)) return attribute;
  const words = attribute.value.split(" ").map((word) => (!word || word.startsWith("@") ? word : idFor(word)));
  return { ...attribute, value: words.join(" ") };
}
