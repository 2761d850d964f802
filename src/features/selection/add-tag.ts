import { diffText, followRange } from "../../../worker/contract/diff.ts";
import { type Use, usesOf } from "../../../worker/contract/markdown/edit-tags.ts";
import type { Note, NoteState } from "../../../worker/contract/notes.ts";
import { readAllPages } from "../../api/all-pages.ts";
import { call } from "../../api/client.ts";
import { changeText } from "../../notes/model/change-text.ts";
import { type BatchOutcome, sendBatch } from "./batch.ts";

/** Tags one batch of notes. The way back removes the tag that was added, and no other use of it. */
export async function addTag(names: string[], tag: string): Promise<BatchOutcome> {
  const changed = await sendBatch({ names, action: "ADD_TAG", tag });
  const tagged = new Map((await readNotes(changed)).map((note) => [note.name, note.content]));

  async function undo(): Promise<void> {
    const untouched: string[] = [];
    for (const note of await readNotes(changed)) {
      const after = tagged.get(note.name);
      if (after === undefined) continue;
      // A batch is much faster, but it removes every use of the tag and of those below it.
      if (note.content === after) untouched.push(note.name);
      else await changeText(note.name, (current) => withoutAddedTag(current, after, tag));
    }
    await sendBatch({ names: untouched, action: "REMOVE_TAG", tag });
  }

  return { count: changed.length, undo };
}

async function readNotes(names: string[]): Promise<Note[]> {
  if (names.length === 0) return [];
  const among = names.join(",");
  const readAll = (state: NoteState) => readAllPages((page) => call("GET memos", { query: { among, state, ...page } }));
  const lists = await Promise.all([readAll("NORMAL"), readAll("ARCHIVED")]);
  return lists.flat();
}

/** `after` is the text as the tagging left it. A tag is only added to a text that lacks it, so it stands there once. */
function withoutAddedTag(current: string, after: string, tag: string): string {
  const added = usesOf(after, tag).find((use) => use.tag === tag);
  if (!added) return current;
  // Without a break, the last line would match a later last line rather than itself.
  const place = followRange(diffText(`${after}\n`, `${current}\n`), added.start, added.end);
  const use = usesOf(current, tag).find(({ start, end }) => start === place?.start && end === place.end);
  return use ? withoutUse(current, use) : current;
}

/** The gap that came with the tag goes too, unless words that were written after the tag need it. */
function withoutUse(content: string, { start, end }: Use): string {
  const head = content.slice(0, start);
  const tail = content.slice(end);
  if (head === "") return tail.replace(/^(?: |(?:\r?\n){1,2})/, "");
  if (head.endsWith("\n") && /^(?: |\r?\n)\S/.test(tail)) return head + tail.trimStart();
  return head.replace(/(?: |(?:\r?\n){1,2})$/, "") + tail;
}
