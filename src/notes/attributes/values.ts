import { withKey } from "../../../worker/contract/attribute-keys.ts";
import type { Attribute, AttributeType } from "../../../worker/contract/attributes.ts";
import { patchAttribute, setValues } from "../../api/attributes.ts";
import { call } from "../../api/client.ts";
import { changedSince } from "../../ui/toasts.ts";

const valuesOf = (attributes: Attribute[]) => attributes.map(({ value }) => value);

async function readAttributes(name: string, key: string, type: AttributeType): Promise<Attribute[]> {
  const { attributes } = await call("GET memos/{id}/attributes", { name });
  return withKey(attributes, key).filter((attribute) => attribute.type === type);
}

async function readOwn(name: string, key: string, type: AttributeType): Promise<Attribute[]> {
  return (await readAttributes(name, key, type)).filter(({ inherited }) => !inherited);
}

/** Makes a note show these values for a label. One from a template or a note above cannot be removed, so an empty label hides it. */
export async function setLabel(name: string, key: string, values: string[]): Promise<void> {
  await setValues(name, key, values);
  if (values.length > 0) return;
  const inherited = await readAttributes(name, key, "LABEL");
  if (inherited.some(({ value }) => value)) await setValues(name, key, [""]);
}

/**
 * Runs `change`, which is given the note's own values for a key as they are stored, and gives the way back.
 * That takes away the values that were added and returns those that were removed. Values that came later stay.
 */
export async function changeValues(
  name: string,
  key: string,
  type: AttributeType,
  change: (own: string[]) => Promise<unknown>,
): Promise<() => Promise<void>> {
  const before = await readOwn(name, key, type);
  await change(valuesOf(before));
  const after = valuesOf(await readOwn(name, key, type));
  const added = after.filter((value) => !valuesOf(before).includes(value));
  const removed = before.filter(({ value }) => !after.includes(value));

  return async function undo() {
    const current = valuesOf(await readOwn(name, key, type));
    const isRefilled = after.length === 0 && current.length > 0;
    if (isRefilled || added.some((value) => !current.includes(value))) throw changedSince();
    const kept = current.filter((value) => !added.includes(value));
    await setValues(name, key, [...kept, ...valuesOf(removed)], type);
    const handedDown = valuesOf(removed.filter(({ inheritable }) => inheritable));
    if (handedDown.length === 0) return;
    for (const attribute of await readOwn(name, key, type)) {
      if (handedDown.includes(attribute.value)) await patchAttribute(attribute, { inheritable: true });
    }
  };
}
