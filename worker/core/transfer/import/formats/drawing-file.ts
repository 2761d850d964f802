import { readScene } from "../../../../contract/drawing/scene.ts";
import { MAX_TITLE_LENGTH } from "../../../../contract/limits.ts";
import { fromUtf8 } from "../../../kernel/bytes/utf8.ts";
import { lengthProblem } from "../../../model/notes/sizes.ts";
import { nameOf, withoutExtension } from "../../archive/paths.ts";
import type { ImportedNote, ReadContext } from "../items.ts";
import { BadEntry, type Entry } from "../source/source.ts";
import { noteBytes } from "./markdown-note.ts";

const FENCED = /^\s*(`{3,})excalidraw\n([\s\S]*)\n\1\s*$/;

/** Gives nothing for a file that is damaged, or too long for a note. */
export async function drawingFileToNote(
  { digest }: ReadContext,
  entry: Entry,
  identity: string,
): Promise<ImportedNote | undefined> {
  const bytes = await noteBytes(entry).catch((error) =>
    error instanceof BadEntry ? undefined : Promise.reject(error),
  );
  const content = bytes && fromUtf8(bytes);
  if (content === undefined || !readScene(content) || lengthProblem(content)) return undefined;
  const { path } = entry;
  return {
    kind: "note",
    type: "DRAWING",
    path,
    sourcePath: path,
    content,
    id: digest("note", identity, content),
    hasDerivedId: true,
    title: withoutExtension(nameOf(path)).slice(0, MAX_TITLE_LENGTH).toWellFormed(),
    frontMatter: "",
    attributes: [],
    attachments: [],
    state: "NORMAL",
    pinned: false,
    createTime: entry.modified(),
    updateTime: entry.modified(),
  };
}

/** An exported drawing is a fenced block, and is known by that without its archive's manifest. */
export function unfenced(note: ImportedNote): ImportedNote {
  const content = FENCED.exec(note.content)?.[2];
  return content !== undefined && readScene(content) ? { ...note, type: "DRAWING", content } : note;
}
