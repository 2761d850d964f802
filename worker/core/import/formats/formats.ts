import { MANIFEST_PATH } from "../../archive/manifest.ts";
import type { Format } from "../items.ts";
import { readMarkdownFolder } from "./markdown-folder.ts";
import { isNotePath } from "./markdown-note.ts";
import { readSatchelArchive } from "./satchel.ts";

const OBSIDIAN = /(^|\/)\.obsidian\/|\.(canvas|base)$/;

/** The first that matches reads the source. */
export const FORMATS: Format[] = [
  {
    name: "satchel",
    matches: ({ entries }) => entries.some(({ path }) => path.endsWith(MANIFEST_PATH)),
    read: readSatchelArchive,
  },
  {
    name: "obsidian",
    matches: ({ entries }) =>
      entries.some(({ path }) => OBSIDIAN.test(path)) && entries.some(({ path }) => isNotePath(path)),
    read: readMarkdownFolder,
  },
  {
    name: "markdown",
    matches: ({ entries }) => entries.some(({ path }) => isNotePath(path)),
    read: readMarkdownFolder,
  },
];
