import { getNote } from "../../api/notes.ts";
import { draftCipher } from "../../api/shelf.ts";
import { claimDraft, keepDraft, listDrafts } from "../../notes/drafts/drafts.ts";
import { EditSession } from "../../notes/drafts/edit-session.ts";
import { encryptFields } from "../../notes/drafts/field-drafts.ts";
import { commentDrafts } from "../../notes/drafts/new-note.ts";
import { compactDrafts } from "./compact-drafts.ts";

const isProtected = (name: string) =>
  getNote(name).then(
    (note) => !!note.protected,
    () => false,
  );

/** Encrypts or saves the plain drafts of notes that have been protected since. An open editor sees to its own. */
export async function encryptStrayDrafts(): Promise<void> {
  await Promise.all([encryptFields(isProtected), encryptComments(), EditSession.recoverAll()]);
  await compactDrafts();
}

async function encryptComments(): Promise<void> {
  for (const { id, commentOn, extras } of await listDrafts()) {
    if (!commentOn || extras?.protected || !(await isProtected(commentOn))) continue;
    const release = await claimDraft(id);
    const draft = release && (await listDrafts()).find((candidate) => candidate.id === id);
    const key = draftCipher.peek();
    if (key && draft) keepDraft({ ...draft, extras: { ...draft.extras, protected: true }, draftCipher: key });
    else if (key) commentDrafts.get(commentOn)?.amend({ protected: true });
    release?.();
  }
}
