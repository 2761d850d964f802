import { storableName } from "../../../worker/contract/files.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { labelOf } from "../notes/label.ts";

export function saveSvg(note: Note, svg: string): void {
  const href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  const download = `${storableName(labelOf(note).slice(0, 60))}.svg`;
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(URL.revokeObjectURL, 60_000, href);
}
