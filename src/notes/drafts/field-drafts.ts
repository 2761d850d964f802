import { withKey } from "../../../worker/contract/attribute-keys.ts";
import { randomId } from "../../../worker/contract/ids.ts";
import { mergeText } from "../../../worker/contract/merge.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { isApiError } from "../../api/client.ts";
import { getNote, patchNote } from "../../api/notes.ts";
import { draftCipher, shelf } from "../../api/shelf.ts";
import { needsKey } from "../../api/vault.ts";
import { offerStrayText } from "../../ui/stray-text.ts";
import type { Draft } from "../../ui/use-commit.ts";
import { setLabel } from "../attributes/values.ts";
import { claimDraft, RECOVERY_WAIT } from "./drafts.ts";

/** A note's title, or with `key` one of its values for that label. */
interface Place {
  name: string;
  key?: string;
  /** The stored value that the typing replaces. */
  base: string;
}

type FieldDraft = Place & { text: string };

type Kept = FieldDraft | { sealed: string };

const prefix = () => `satchel${shelf.suffix}:field:`;
const keptIds = () => Object.keys(shelf.spare()).filter((id) => id.startsWith(prefix()));

/** By a field's plain id, which names its label and so cannot serve for a protected note. */
const encryptedFields = new Map<string, { id: string; turn?: symbol }>();

/** By the plain id of a field that is being typed in. No tab may recover its draft, which would store half a word. */
const claims = new Map<string, ReturnType<typeof claimDraft>>();

/**
 * Keeps what is typed into a field until it is saved. Web storage is synchronous, so a reload cannot outrun it,
 * but for the moment that encrypting takes.
 */
export function fieldDraft({ name, protected: isProtected }: Note, place: Omit<Place, "name">, index = 0): Draft {
  const id = `${prefix()}${name}:${place.key ?? ""}:${index}`;

  function release(): void {
    claims.get(id)?.then((letGo) => letGo?.());
    claims.delete(id);
  }

  function keep(text: string | undefined): void {
    const draft = text === undefined || text === place.base ? undefined : { name, ...place, text };
    if (!draft) release();
    else if (!claims.has(id)) claims.set(id, claimField(draft));
    write(id, isProtected ? undefined : draft);
    if (isProtected || encryptedFields.has(id)) writeEncrypted(id, isProtected ? draft : undefined);
  }

  return { id, keep, release };
}

const claimField = ({ name, key = "" }: Place) => claimDraft(`field:${name}:${key}`, RECOVERY_WAIT);

async function writeEncrypted(plainId: string, draft: FieldDraft | undefined): Promise<void> {
  const field = encryptedFields.get(plainId) ?? { id: prefix() + randomId() };
  encryptedFields.set(plainId, field);
  const turn = Symbol();
  field.turn = turn;
  if (!draft) return write(field.id, undefined);
  const sealed = await draftCipher.peek()?.encrypt(draft);
  if (sealed && field.turn === turn) write(field.id, { sealed });
}

function write(id: string, kept: Kept | undefined): void {
  try {
    if (kept) shelf.spare().setItem(id, JSON.stringify(kept));
    else shelf.spare().removeItem(id);
  } catch {
    // The text is still in its field, which saves it as usual.
  }
}

export const asTitle = (text: string) => text.replace(/\s*\n\s*/g, " ");

/** Encrypts what was typed into the fields of notes that have been protected since. */
export async function encryptFields(isProtected: (name: string) => Promise<boolean>): Promise<void> {
  for (const id of keptIds()) {
    const json = shelf.spare().getItem(id);
    const kept: Kept | null = JSON.parse(json ?? "null");
    if (!kept || "sealed" in kept || !(await isProtected(kept.name)) || shelf.spare().getItem(id) !== json) continue;
    await writeEncrypted(id, kept);
    if (draftCipher.peek()) write(id, undefined);
  }
}

/** Saves what a closed tab or a lock left in the fields. What is out of reach or locked is tried again later. */
export async function recoverFields(): Promise<void> {
  for (const id of keptIds()) {
    const json = shelf.spare().getItem(id);
    const kept: Kept | null = JSON.parse(json ?? "null");
    const draft = kept && "sealed" in kept ? await draftCipher.peek()?.open<FieldDraft>(kept.sealed) : kept;
    const release = draft && (await claimField(draft));
    if (!draft || !release) continue;
    const isCurrent = () => shelf.spare().getItem(id) === json;
    try {
      const isStored = isCurrent() ? await tryToStore(draft) : undefined;
      if (isStored === undefined || !isCurrent()) continue;
      if (!isStored) offerStrayText(draft.text);
      shelf.spare().removeItem(id);
    } finally {
      release();
    }
  }
}

function tryToStore(draft: FieldDraft): Promise<boolean | undefined> {
  return store(draft).catch((error) => {
    if (needsKey(error)) return undefined;
    if (isApiError(error, "notFound") || isApiError(error, "precondition") || isApiError(error, "invalid"))
      return false;
    throw error;
  });
}

/** A value that has changed since the typing is not overwritten. Of a locked note, nothing can be said. */
async function store({ name, key, base, text }: FieldDraft): Promise<boolean | undefined> {
  const note = await getNote(name);
  if (note.locked) return undefined;
  if (key === undefined) {
    if (note.title !== base) return note.title === asTitle(text);
    await patchNote(name, { title: asTitle(text) });
    return true;
  }
  const labels = withKey(note.attributes, key).filter(({ type }) => type === "LABEL");
  const values = labels.length > 0 ? labels.map(({ value }) => value) : [""];
  if (!values.includes(base)) return values.includes(text);
  await setLabel(name, key, values.with(values.indexOf(base), text).filter(Boolean));
  return true;
}

export const mergeTitle = (base: string, typed: string, stored: string) => asTitle(mergeText(base, typed, stored).text);
