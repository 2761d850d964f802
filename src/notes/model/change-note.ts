import type { Note } from "../../../worker/contract/notes.ts";
import { getNote, type NotePatch, patchNote } from "../../api/notes.ts";
import { changedSince } from "../../ui/toasts.ts";

type Change = Pick<NotePatch, "title" | "createTime" | "location" | "frontMatter" | "pinned" | "state">;

const isSame = (a: Note, b: Note, field: keyof Change) => JSON.stringify(a[field]) === JSON.stringify(b[field]);

/** Changes a note's fields, and gives the way back. That leaves alone any field that has been changed again. */
export async function changeNote(name: string, change: Change): Promise<() => Promise<void>> {
  const before = await getNote(name);
  const after = await patchNote(name, change);
  const fields = (Object.keys(change) as (keyof Change)[]).filter((field) => !isSame(before, after, field));

  return async function undo() {
    if (fields.length === 0) return;
    const current = await getNote(name);
    const untouched = fields.filter((field) => isSame(current, after, field));
    if (untouched.length === 0) throw changedSince();
    // A note with no place has no `location`, and only `null` removes one.
    await patchNote(name, Object.fromEntries(untouched.map((field) => [field, before[field] ?? null])));
  };
}
