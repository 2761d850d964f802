import { message } from "../../../../contract/message.ts";
import type { BlobReader } from "../../../kernel/bytes/blob-reader.ts";
import type { Pace } from "../../../kernel/store/pacer.ts";
import { assertEntryCount, cleanPath, type Entry, refusal, type Source } from "./source.ts";

const BLOCK = 512;
const MAX_METADATA_BYTES = 1024 * 1024;

const damaged = () =>
  refusal(message("tar.damaged", "This TAR archive is cut short or damaged. Download or pack it again."));

/** POSIX and GNU TAR. It is also how the UI sends a folder, because it can be put together without reading a file. */
export async function openTar(reader: BlobReader, pace: Pace): Promise<Source> {
  const entries: Entry[] = [];
  const utf8 = new TextDecoder();
  const textOf = (bytes: Uint8Array) => utf8.decode(bytes).replace(/\0.*/s, "");
  /** What an extended header said about the next file. */
  let extended = new Map<string, string>();
  for (let at = 0; at < reader.size; await pace()) {
    const header = await reader.bytes(at, BLOCK);
    if (header.length < BLOCK) throw damaged();
    if (header[0] === 0) break;
    const field = (start: number, length: number) => textOf(header.subarray(start, start + length));
    const type = field(156, 1) || "0";
    const size = Number(extended.get("size") ?? Number.parseInt(field(124, 12), 8));
    const start = at + BLOCK;
    if (!Number.isSafeInteger(size) || size < 0 || start + size > reader.size) throw damaged();
    at = start + Math.ceil(size / BLOCK) * BLOCK;

    if (type === "x" || type === "L") {
      const text = textOf(await reader.bytes(start, Math.min(size, MAX_METADATA_BYTES)));
      if (type === "L") extended.set("path", text);
      else for (const [, key = "", value = ""] of text.matchAll(/^\d+ (\w+)=(.*)$/gm)) extended.set(key, value);
      continue;
    }
    const prefix = field(257, 6) === "ustar" ? field(345, 155) : "";
    const { path, problem } = cleanPath(extended.get("path") ?? `${prefix}/${field(0, 100)}`);
    const modified = Math.floor(Number(extended.get("mtime") ?? Number.parseInt(field(136, 12), 8))) || undefined;
    extended = new Map();
    if (!"0127".includes(type)) continue;
    const entry: Entry = {
      path,
      size,
      modified: () => modified,
      read: () => reader.chunks(start, size),
      problem: problem ?? ("12".includes(type) ? message("tar.link", "It is a link, not a file.") : undefined),
    };
    assertEntryCount(entries.push(entry));
  }
  return { entries };
}
