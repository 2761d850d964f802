import { withKey } from "../../../worker/contract/attribute-keys.ts";
import { setValues } from "../../api/attributes.ts";
import { isApiError } from "../../api/client.ts";
import { getNote, patchNote } from "../../api/notes.ts";
import { shelf } from "../../api/shelf.ts";
import { offerStrayText } from "../../ui/stray-text.ts";

/** A note's title, or with `key` one of its values for that label. */
interface Place {
  name: string;
  key?: string;
  /** The stored value that the typing replaces. */
  base: string;
}

type FieldDraft = Place & { text: string };

const prefix = () => `satchel${shelf.suffix}:field:`;

/** Keeps what is typed into a field until it is saved. Web storage is synchronous, so a reload cannot outrun it. */
export const fieldDraft =
  (place: Place, index = 0) =>
  (text: string | undefined): void => {
    const id = `${prefix()}${place.name}:${place.key ?? ""}:${index}`;
    try {
      if (text === undefined || text === place.base) shelf.spare().removeItem(id);
      else shelf.spare().setItem(id, JSON.stringify({ ...place, text } satisfies FieldDraft));
    } catch {
      // The text is still in its field, which saves it as usual.
    }
  };

export const asTitle = (text: string) => text.replace(/\s*\n\s*/g, " ");

/** Saves what a closed tab left in its fields. If the database is out of reach, the next start tries again. */
export async function recoverFields(): Promise<void> {
  for (const id of Object.keys(shelf.spare()).filter((id) => id.startsWith(prefix()))) {
    const kept = shelf.spare().getItem(id);
    if (!kept) continue;
    const draft: FieldDraft = JSON.parse(kept);
    const isStored = await store(draft).catch((error) => {
      if (isApiError(error, "notFound") || isApiError(error, "precondition") || isApiError(error, "invalid"))
        return false;
      throw error;
    });
    if (!isStored) offerStrayText(draft.text);
    if (shelf.spare().getItem(id) === kept) shelf.spare().removeItem(id);
  }
}

/** A value that has changed since the typing is not overwritten. */
async function store({ name, key, base, text }: FieldDraft): Promise<boolean> {
  const note = await getNote(name);
  if (key === undefined) {
    if (note.title !== base) return note.title === asTitle(text);
    await patchNote(name, { title: asTitle(text) });
    return true;
  }
  const labels = withKey(note.attributes, key).filter(({ type }) => type === "LABEL");
  const values = labels.length > 0 ? labels.map(({ value }) => value) : [""];
  if (!values.includes(base)) return values.includes(text);
  await setValues(name, key, values.with(values.indexOf(base), text).filter(Boolean));
  return true;
}
