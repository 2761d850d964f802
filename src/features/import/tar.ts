import { pause } from "../../../worker/contract/pause.ts";

const BLOCK = 512;
/** A browser takes only so many parts for one Blob. */
const FILES_PER_PART = 500;

export interface PickedFile {
  path: string;
  file: File;
}

const utf8 = new TextEncoder();

/** Packs files as POSIX TAR. The Blob only refers to them, so none is read here, however large. */
export async function packAsTar(files: PickedFile[]): Promise<Blob> {
  const parts: Blob[] = [];
  for (let start = 0; start < files.length; start += FILES_PER_PART) {
    // The page stands still while the browser asks the disk for each file's size.
    await pause();
    parts.push(new Blob(files.slice(start, start + FILES_PER_PART).flatMap(entryOf)));
  }
  return new Blob([...parts, new Uint8Array(2 * BLOCK)]);
}

/** The path and the size go in an extended header, which has room for any. */
function entryOf({ path, file }: PickedFile): BlobPart[] {
  const facts = { path: path.replace(/[\r\n]/g, " "), size: file.size, mtime: Math.floor(file.lastModified / 1000) };
  const extended = utf8.encode(Object.entries(facts).map(recordOf).join(""));
  return [header("x", extended.length), extended, padding(extended.length), header("0", 0), file, padding(file.size)];
}

/** A record starts with its own length, the digits of that included. */
function recordOf([key, value]: [string, string | number]): string {
  const rest = ` ${key}=${value}\n`;
  const { length } = utf8.encode(rest);
  return `${length + String(length + String(length).length).length}${rest}`;
}

function header(type: string, size: number): Uint8Array<ArrayBuffer> {
  const block = new Uint8Array(BLOCK);
  const put = (at: number, text: string) => utf8.encodeInto(text, block.subarray(at));
  put(0, "file");
  put(100, "0000644");
  put(124, size.toString(8).padStart(11, "0"));
  put(148, " ".repeat(8) + type);
  put(257, "ustar\x0000");
  const checksum = block.reduce((sum, byte) => sum + byte);
  put(148, `${checksum.toString(8).padStart(6, "0")}\0`);
  return block;
}

const padding = (size: number) => new Uint8Array((BLOCK - (size % BLOCK)) % BLOCK);
