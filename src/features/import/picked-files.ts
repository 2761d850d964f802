import { ARCHIVE } from "../../../worker/contract/archives.ts";
import { plural } from "../../locales/i18n.ts";
import { type PickedFile, packAsTar } from "./tar.ts";

const NOT_NOTES = /(^|\/)(\.git|node_modules)\//;

export const fromPicker = (files: File[]): PickedFile[] =>
  files.map((file) => ({ file, path: file.webkitRelativePath || file.name }));

/** Call it during the drop: afterwards the browser hands out nothing. */
export async function fromDrop({ items, files }: DataTransfer): Promise<PickedFile[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return fromPicker([...files]);
  return (await Promise.all(entries.map(filesIn))).flat();
}

async function filesIn(entry: FileSystemEntry): Promise<PickedFile[]> {
  const path = entry.fullPath.slice(1);
  if (entry.isFile) {
    return [{ path, file: await new Promise((...settle) => (entry as FileSystemFileEntry).file(...settle)) }];
  }
  if (NOT_NOTES.test(`${path}/`)) return [];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: PickedFile[][] = [];
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
    if (some.length === 0) return found.flat();
    found.push(...(await Promise.all(some.map(filesIn))));
  }
}

/** One file for each import: an archive goes by itself, and all the rest together, so that their links resolve. */
export async function asImports(picked: PickedFile[]): Promise<File[]> {
  const isAlone = ({ path }: PickedFile) => !path.includes("/") && (picked.length === 1 || ARCHIVE.test(path));
  const rest = picked.filter((file) => !isAlone(file) && !NOT_NOTES.test(file.path));
  const alone = picked.filter(isAlone).map(({ file }) => file);
  if (rest.length === 0) return alone;
  const [top = "", ...otherTops] = new Set(rest.map(({ path }) => path.split("/")[0]));
  const name = otherTops.length === 0 ? top : plural(rest.length, "{count} file", "{count} files");
  return [...alone, new File([await packAsTar(rest.sort((a, b) => (a.path < b.path ? -1 : 1)))], name)];
}
