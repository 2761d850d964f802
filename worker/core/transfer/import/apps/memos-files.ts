import { z } from "zod";
import { storableName } from "../../../../contract/files.ts";
import { parsedJson } from "../../../../contract/json.ts";
import { type Message, message } from "../../../../contract/message.ts";
import { isStorableTime } from "../../../../contract/wire.ts";
import { type Content, inMemory } from "../../../kernel/bytes/content.ts";
import { mediaTypeOf } from "../../../kernel/bytes/media-type.ts";
import { folderOf, nameOf } from "../../archive/paths.ts";
import { keptId } from "../formats/foreign-note.ts";
import { webLink } from "../formats/link-spelling.ts";
import { type Item, type ReadContext, skipped, warning } from "../items.ts";
import type { Entry, Source } from "../source/source.ts";
import type { MemosDatabase } from "./memos-database.ts";
import { addTo } from "./reading.ts";

/** Memos keeps a file in its database, beside it, in an S3 bucket, or at a web address. */

const Payload = z.object({ s3Object: z.object({ key: z.string() }) });

type FileRow = ReturnType<typeof fileRows>[number];
export type MemosFile = FileRow & { id: string; entry?: Entry };

export function fileRows({ rows, columnsOf }: MemosDatabase) {
  const table = columnsOf("attachment").length > 0 ? "attachment" : "resource";
  const found = rows(table, {
    uid: ["text", "resource_name"],
    filename: ["text"],
    type: ["text"],
    size: ["number"],
    creator_id: ["number"],
    memo_id: ["number"],
    created_ts: ["number"],
    updated_ts: ["number"],
    storage_type: ["text"],
    reference: ["text", "internal_path"],
    external_link: ["text"],
    payload: ["text"],
  });
  // The payload of a file in S3 has the bucket's secret too.
  return [...found].map(({ payload, ...row }) => ({
    ...row,
    table,
    isInBucket: row.storage_type === "S3",
    bucketKey: Payload.safeParse(parsedJson(payload)).data?.s3Object.key ?? "",
  }));
}

/** In the order in which a memo shows them, each with the file of the source that has its bytes. */
export function filesOf({ digest, source }: ReadContext, database: MemosDatabase): MemosFile[] {
  const rows = fileRows(database);
  const local = findLocalFiles(rows, source, database);
  const inBucket = findBucketFiles(rows, source, new Set(local.values()));
  return rows
    .map((row) => ({
      ...row,
      id: keptId(row.uid) ?? digest("memos file", `${row.rowId} ${row.created_ts}`, row.filename),
      entry: local.get(row) ?? inBucket.get(row),
    }))
    .sort((a, b) => b.updated_ts - a.updated_ts || a.rowId - b.rowId);
}

/** The address of a file in S3 is signed, and expires within days. */
const addressOf = ({ isInBucket, external_link, reference }: FileRow) =>
  isInBucket ? undefined : [external_link, reference].find((link) => /^https?:\/\//i.test(link));

/** Nothing is fetched, so a file at a web address becomes a link. */
export function linkTo(file: MemosFile): string[] {
  const address = addressOf(file);
  return address ? [webLink(address, file.filename)] : [];
}

function partsOf(path: string): string[] {
  const parts = path.normalize("NFC").split(/[/\\]/);
  return parts.slice(parts.lastIndexOf("..") + 1).filter((part) => part && part !== ".");
}

export const bucketPathOf = (row: FileRow) => (row.isInBucket ? partsOf(row.bucketKey).join("/") : "");

/** Where it may lie below the database's folder, the likeliest first. Its path may be absolute on the old machine. */
export function localPathsOf(row: FileRow): string[] {
  const parts = row.isInBucket || addressOf(row) ? [] : partsOf(row.reference);
  return parts.map((_, dropped) => parts.slice(dropped).join("/"));
}

/** A size of 0 is one that Memos did not record. */
const hasSizeOf = (row: FileRow, { size }: Content) =>
  row.size === 0 ? size > 0 || !row.isInBucket : row.size === size;

/** A file that several rows may mean goes to those whose path fits it best, so that nobody is given a namesake of someone else's. */
function findLocalFiles(rows: FileRow[], { entries }: Source, database: MemosDatabase): Map<FileRow, Entry> {
  const files = entries.filter((entry) => entry !== database.file && entry !== database.log);
  const byPath = new Map(files.map((entry) => [entry.path, entry]));
  const folder = folderOf(database.file.path);
  const claims = new Map<Entry, { row: FileRow; dropped: number; isByNameAlone: boolean }[]>();
  for (const row of rows) {
    const paths = localPathsOf(row);
    const dropped = paths.findIndex((path) => byPath.has(folder + path));
    const entry = dropped >= 0 && byPath.get(folder + paths[dropped]);
    if (entry) addTo(claims, entry, { row, dropped, isByNameAlone: dropped > 0 && dropped === paths.length - 1 });
  }
  const found = new Map<FileRow, Entry>();
  for (const [entry, rivals] of claims) {
    const fewest = rivals.reduce((least, { dropped }) => Math.min(least, dropped), Infinity);
    for (const { row, dropped, isByNameAlone } of rivals) {
      // Under a template without a time, Memos writes a later upload over an earlier one of the same name.
      const isCertain = rivals.length === 1 && !isByNameAlone;
      if (dropped === fewest && (isCertain || hasSizeOf(row, entry))) found.set(row, entry);
    }
  }
  return found;
}

/** The copy of the bucket may be any folder of the source. */
function findBucketFiles(rows: FileRow[], { entries }: Source, taken: Set<Entry>): Map<FileRow, Entry> {
  const byName = new Map<string, Entry[]>();
  for (const entry of entries) if (!taken.has(entry)) addTo(byName, nameOf(entry.path), entry);
  const keys = new Set(rows.map(bucketPathOf));
  /** The longest key that a path ends with. */
  function keyOf({ path }: Entry): string | undefined {
    const parts = path.split("/");
    return parts.map((_, dropped) => parts.slice(dropped).join("/")).find((ending) => keys.has(ending));
  }
  const found = new Map<FileRow, Entry>();
  for (const row of rows) {
    const key = bucketPathOf(row);
    const copies = (key && byName.get(nameOf(key))?.filter((entry) => keyOf(entry) === key)) || [];
    const entry = copies.find((copy) => hasSizeOf(row, copy)) ?? copies[0];
    if (entry) found.set(row, entry);
  }
  return found;
}

/** Its bytes, or why there are none. */
function contentOf(file: MemosFile, database: MemosDatabase): Content | Message {
  const { entry, isInBucket, reference, bucketKey, size } = file;
  if (entry && (!isInBucket || hasSizeOf(file, entry))) return entry;
  const bytes = database.blobOf(file.table, file.rowId);
  if (bytes?.length) return inMemory(bytes);
  if (entry) {
    return message("memos.other-file-size", "The copy of “{key}” has {size} bytes, and Memos recorded {recorded}.", {
      key: bucketKey,
      size: entry.size,
      recorded: size,
    });
  }
  if (isInBucket) {
    return message(
      "memos.file-in-bucket",
      "It is in an S3 bucket, as “{key}”. Import again with a copy of the bucket.",
      { key: bucketKey },
    );
  }
  if (reference) {
    return message("memos.file-missing", "Its file “{path}” is missing. Import a ZIP of Memos' whole data folder.", {
      path: reference,
    });
  }
  return bytes && size === 0
    ? inMemory(bytes)
    : message("memos.bytes-missing", "Its bytes are missing from the database.");
}

export async function toItem(file: MemosFile, database: MemosDatabase): Promise<Item> {
  const path = file.filename || file.id;
  const address = addressOf(file);
  if (address) {
    return warning(
      path,
      message("memos.file-not-fetched", "It is not fetched from its web address, which may expire: {address}", {
        address,
      }),
    );
  }
  const content = contentOf(file, database);
  if ("text" in content) return skipped(path, content);
  const filename = storableName(file.filename);
  const createTime = isStorableTime(file.created_ts) ? file.created_ts : undefined;
  return {
    kind: "file",
    path,
    id: file.id,
    filename,
    type: await mediaTypeOf(filename, file.type),
    createTime,
    content,
  };
}
