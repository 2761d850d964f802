import type { Note } from "../../../worker/contract/notes.ts";
import { readChildren } from "../../api/all-pages.ts";
import { getNote } from "../../api/notes.ts";

/** For the Undo of making a note. Gives a way to ask whether it, or a note below it, has been worked on since. */
export async function watchNewNote(name: string): Promise<() => Promise<boolean>> {
  const original = await describeSubtree(name);
  return async () => (await describeSubtree(name)) !== original;
}

async function describeSubtree(name: string): Promise<string> {
  const notes = new Map([[name, await getNote(name)]]);
  // A map's loop also visits what is added during it, and a clone only once.
  for (const note of notes.values()) {
    if (!note.hasChildren) continue;
    for (const child of await readChildren(note.name)) notes.set(child.name, child);
  }
  return JSON.stringify([...notes.values()].map(describe));
}

/** The etag does not cover the parts that are stored beside a note. */
function describe(note: Note) {
  return {
    etag: note.etag,
    attributes: note.attributes.filter(({ inherited }) => !inherited).map(({ key, value }) => ({ key, value })),
    placements: note.placements.map(({ name, parent, prefix }) => ({ name, parent, prefix })),
    attachments: note.attachments.map(({ name }) => name),
    commentCount: note.commentCount,
  };
}
