import { folderOf } from "../../archive/paths.ts";
import { mediaTypeOf } from "../../attachments/media-type.ts";
import { type Item, type ReadContext, skipped } from "../items.ts";
import { BadEntry, type Entry } from "../source/source.ts";
import { createLinkedFiles, type LinkedFiles } from "./linked-files.ts";
import { isNotePath, parseMarkdownFile, toNote } from "./markdown-note.ts";

const SETTINGS = /(^|\/)\.obsidian\//;
const OBSIDIAN_ONLY = /\.(canvas|base)$/i;
/** Worth keeping though no note links to it. */
const MEDIA_TYPE = /^(image|audio|video)\/|^application\/pdf$/;

/** Loose Markdown and text files, folders of them, and Obsidian vaults. */
export async function* readMarkdownFolder(context: ReadContext): AsyncGenerator<Item> {
  const entries = context.source.entries.filter(({ path }) => !SETTINGS.test(path));
  const root = commonFolder(entries);
  const others = entries.filter(({ path }) => !isNotePath(path));
  const files = createLinkedFiles(
    context,
    others.filter(({ path }) => !OBSIDIAN_ONLY.test(path)),
  );
  for (const entry of entries.filter(({ path }) => isNotePath(path))) {
    yield* orSkipped(entry, async () => {
      const file = await parseMarkdownFile(context, entry);
      const { note, remarks } = await toNote(context, file, files, entry.path.slice(root.length));
      return [...files.news(), note, ...remarks];
    });
  }
  yield* unlinkedFiles(files);
  for (const { path } of others.filter(({ path }) => OBSIDIAN_ONLY.test(path))) {
    yield skipped(path, "It is one of Obsidian's canvases or bases, which Satchel cannot show.");
  }
}

export async function* orSkipped(entry: Entry, read: () => Promise<Item[]>): AsyncGenerator<Item> {
  yield* await read().catch((error) => {
    if (error instanceof BadEntry) return [skipped(entry.path, error.message)];
    throw error;
  });
}

export async function* unlinkedFiles(files: LinkedFiles): AsyncGenerator<Item> {
  for (const entry of files.untaken()) {
    if (entry.problem || MEDIA_TYPE.test(await mediaTypeOf(entry.path))) await files.take(entry);
    else if (/\.(zip|tar)$/i.test(entry.path)) yield skipped(entry.path, "It is an archive. Import it by itself.");
    else yield skipped(entry.path, "It is not a note, and no note links to it.");
    yield* files.news();
  }
}

function commonFolder(entries: Entry[]): string {
  let folder = folderOf(entries[0]?.path ?? "");
  for (const { path } of entries) while (!path.startsWith(folder)) folder = folderOf(folder.slice(0, -1));
  return folder;
}
