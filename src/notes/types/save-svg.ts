import { storableName } from "../../../worker/contract/files.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import { saveFile } from "../../ui/save-file.ts";
import { labelOf } from "../model/label.ts";

export function saveSvg(note: Note, svg: string): void {
  saveFile(`${storableName(labelOf(note).slice(0, 60))}.svg`, "image/svg+xml", svg);
}
