import { filePath, kindOf, storableName } from "../../../../contract/files.ts";
import { attachmentName } from "../../../../contract/ids.ts";
import { MAX_FILE_BYTES } from "../../../../contract/limits.ts";
import { message } from "../../../../contract/message.ts";
import { type Content, hashOf } from "../../../kernel/bytes/content.ts";
import { mediaTypeOf } from "../../../kernel/bytes/media-type.ts";
import { folderOf, nameOf, resolvePath } from "../../archive/paths.ts";
import { type ImportedFile, type Item, type ReadContext, skipped } from "../items.ts";
import { BadEntry, type Entry } from "../source/source.ts";
import { ELSEWHERE, spellingsOf } from "./link-spelling.ts";

export interface LinkedFile {
  id: string;
  filename: string;
  /** What a note links to. */
  address: string;
  isImage: boolean;
}

/** What a format knows of a file beyond its path. */
export interface FileDetails {
  filename?: string;
  type?: string;
  createTime?: number;
  /** Tells it from the same file in another note, where each note has its own. */
  owner?: string;
}

export type LinkedFiles = ReturnType<typeof createLinkedFiles>;

export const linkedFile = ({ id, filename }: Pick<ImportedFile, "id" | "filename">, type: string): LinkedFile => ({
  id,
  filename,
  isImage: kindOf(type) === "image",
  address: `/${filePath({ name: attachmentName(id), filename })}`,
});

/** People's links often differ from the file in letter case, or in how an accent is composed. */
const keyOf = (path: string) => path.normalize("NFC").toLowerCase();

/** The files that notes may link to. Each is yielded once, by way of `news`, when it is first asked for. */
export function createLinkedFiles(
  { digest }: ReadContext,
  entries: Entry[],
  describe?: (entry: Entry) => FileDetails | undefined,
) {
  const byName = new Map<string, Entry[]>();
  const byPath = new Map<string, Entry>();
  for (const entry of entries) {
    byPath.set(keyOf(entry.path), entry).set(entry.path, entry);
    const key = keyOf(nameOf(entry.path));
    if (!byName.has(key)) byName.set(key, []);
    byName.get(key)?.push(entry);
  }
  const taken = new Map<Entry, LinkedFile | undefined>();
  const passed = new Set<Entry>();
  const news: Item[] = [];

  /** From the note's folder; failing that, as Obsidian does, the nearest file whose path ends so. */
  function find(from: string, link: string): Entry | undefined {
    const wanted = link.normalize("NFC").replaceAll("\\", "/");
    const namesakes = byName.get(keyOf(nameOf(wanted))) ?? [];
    const exact = resolvePath(from, wanted) ?? "";
    const ending = keyOf(`/${wanted.replace(/^(\.{0,2}\/)+/, "")}`);
    if (byPath.get(exact)?.path === exact) return byPath.get(exact);
    const distance = ({ path }: Entry) => (from.startsWith(folderOf(path)) ? -path.length : path.length);
    return (
      namesakes.find(({ path }) => path === exact) ??
      namesakes.find(({ path }) => keyOf(path) === keyOf(exact)) ??
      namesakes.filter(({ path }) => keyOf(`/${path}`).endsWith(ending)).sort((a, b) => distance(a) - distance(b))[0]
    );
  }

  /** For a link as Markdown or HTML spells it. */
  function resolve(from: string, link: string): Entry | undefined {
    if (ELSEWHERE.test(link)) return undefined;
    return spellingsOf(link)
      .map((spelling) => find(from, spelling))
      .find(Boolean);
  }

  /** Its id comes from its name and bytes, so that it is stored once however often it is imported. */
  async function add(path: string, content: Content, { owner, ...more }: FileDetails) {
    const filename = storableName(more.filename || nameOf(path));
    const hash = await hashOf(content);
    const id = owner ? digest("file", filename, hash, owner) : digest("file", filename, hash);
    const type = await mediaTypeOf(filename, more.type);
    const hashed = { size: content.size, hash, read: () => content.read() };
    news.push({ ...more, kind: "file", path, id, filename, type, content: hashed });
    return linkedFile({ id, filename }, type);
  }

  async function take(entry: Entry, details = describe?.(entry)): Promise<LinkedFile | undefined> {
    if (taken.has(entry)) return taken.get(entry);
    try {
      if (entry.problem) throw new BadEntry(entry.problem);
      if (entry.size > MAX_FILE_BYTES)
        throw new BadEntry(message("import.file-over-limit", "It is too large: a file may have 1 GiB at most."));
      taken.set(entry, await add(entry.path, entry, { createTime: entry.modified(), ...details }));
    } catch (error) {
      if (!(error instanceof BadEntry)) throw error;
      news.push(skipped(entry.path, error.info));
      taken.set(entry, undefined);
    }
    return taken.get(entry);
  }

  return {
    find,
    resolve,
    at: (path: string) => byPath.get(path) ?? byPath.get(keyOf(path)),
    /** For a file that has been read as something else, or repeats what has. */
    pass(entry?: Entry): void {
      if (entry) passed.add(entry);
    },
    add,
    take,
    /** For a file that the format has described and yielded itself. */
    know(entry: Entry, file: LinkedFile): void {
      taken.set(entry, file);
    },
    untaken: () => entries.filter((entry) => !taken.has(entry) && !passed.has(entry)),
    news: () => news.splice(0),
  };
}
