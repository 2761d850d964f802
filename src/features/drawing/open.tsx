import { randomId } from "../../../worker/contract/ids.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { createNote, type NotePatch } from "../../api/notes.ts";
import { openDialog } from "../../ui/dialogs.ts";
import { lazy } from "../../ui/lazy.tsx";

const DrawingScreen = lazy(async () => (await import("./DrawingScreen.tsx")).DrawingScreen);

/** On the whole screen: to draw in, or else to look at closely. */
export const openDrawing = (note: Note) => openDialog(<DrawingScreen key={note.name} note={note} />);

/** Makes a drawing in the timeline, and opens it. */
export async function startDrawing(fields: NotePatch = {}): Promise<Note> {
  const note = await createNote(randomId(), { ...fields, type: "DRAWING" });
  openDrawing(note);
  return note;
}
