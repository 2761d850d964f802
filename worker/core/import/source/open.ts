import { nameOf } from "../../archive/paths.ts";
import { forEachPaced } from "../../store/pacer.ts";
import { isNotePath } from "../formats/markdown-note.ts";
import { looksLikeText } from "../text/decode.ts";
import { type BlobReader, hasText } from "./blob-reader.ts";
import { type Entry, type OpenOptions, refusal, type Source } from "./source.ts";
import { openTar } from "./tar.ts";
import { openZip } from "./zip.ts";

/** What systems and tools leave in folders, and nobody wrote. */
const JUNK = /(^|\/)((__MACOSX|\.git)\/|\._[^/]*$|(\.DS_Store|Thumbs\.db|desktop\.ini)$)/i;
const OTHER_ARCHIVES = ["\x1f\x8b", "7z\xbc\xaf", "Rar!\x1a", "\xfd7zXZ"];
/** XML, HTML, JSON, RTF and PDF are text too, but not that of a note. */
const STRUCTURED = /^\W{0,4}(<\?xml|<!doctype|<html|\{\s*"|\[\s*\{|\{\\rtf|%PDF)/i;

/** Tells by its first bytes what a file is, and lists what it holds. */
export async function openSource(reader: BlobReader, options: OpenOptions): Promise<Source> {
  const head = await reader.bytes(0, 4096);
  const source = await (["PK\x03\x04", "PK\x05\x06", "PK\x07\x08"].some((magic) => hasText(head, 0, magic))
    ? openZip(reader, options)
    : hasText(head, 257, "ustar") && head[156] !== undefined && head.subarray(0, 257).includes(0)
      ? openTar(reader, options.pace)
      : { entries: [looseNote(reader, head, options)] });
  const entries: Entry[] = [];
  await forEachPaced(source.entries, options.pace, (entry) => JUNK.test(entry.path) || entries.push(entry));
  return { ...source, entries };
}

function looseNote(reader: BlobReader, head: Uint8Array, { filename, modified }: OpenOptions): Entry {
  if (hasText(head, 0, "SQLite format 3\0")) {
    throw refusal("This is an SQLite database. If it is Satchel's, use “Restore from a file” instead.");
  }
  if (OTHER_ARCHIVES.some((magic) => hasText(head, 0, magic))) {
    throw refusal("Satchel unpacks ZIP and TAR only. Unpack this archive, and import the folder.");
  }
  const name = nameOf(filename.replaceAll("\\", "/")).normalize("NFC");
  const isNamedAsNote = isNotePath(name);
  if (reader.size === 0 && !isNamedAsNote) throw refusal("This file is empty.");
  if (!looksLikeText(head) || (!isNamedAsNote && STRUCTURED.test(new TextDecoder().decode(head)))) {
    throw refusal("This is not a file that Satchel can import. It reads Markdown and text files, and ZIPs of them.");
  }
  return {
    path: isNamedAsNote ? name : `${name}.txt`,
    size: reader.size,
    modified: () => modified,
    read: () => reader.chunks(0, reader.size),
  };
}
