import { storableName } from "../../../contract/files.ts";
import { isStorableTime } from "../../../contract/wire.ts";
import { nameOf } from "../../archive/paths.ts";
import { inMemory } from "../../attachments/content.ts";
import { mediaTypeOf } from "../../attachments/media-type.ts";
import { webLink } from "../formats/link-spelling.ts";
import type { LinkedFiles } from "../formats/linked-files.ts";
import { type Item, type ReadContext, skipped, warning } from "../items.ts";
import { keptId } from "./foreign-note.ts";
import type { MemosDatabase } from "./memos-database.ts";

/** Memos keeps a file in its database, beside it, or at a web address. */

export type MemosFile = ReturnType<typeof filesOf>[number];

/** In the order in which a memo shows them. */
export function filesOf({ digest }: ReadContext, { rows, columnsOf }: MemosDatabase) {
  const table = columnsOf("attachment").length > 0 ? "attachment" : "resource";
  const found = rows(table, {
    uid: ["text", "resource_name"],
    filename: ["text"],
    type: ["text"],
    creator_id: ["number"],
    memo_id: ["number"],
    created_ts: ["number"],
    updated_ts: ["number"],
    reference: ["text", "internal_path"],
    external_link: ["text"],
  });
  return [...found]
    .map((row) => ({
      ...row,
      table,
      id: keptId(row.uid) ?? digest("memos file", `${row.rowId} ${row.created_ts}`, row.filename),
    }))
    .sort((a, b) => b.updated_ts - a.updated_ts || a.rowId - b.rowId);
}

const addressOf = ({ external_link, reference }: MemosFile) =>
  [external_link, reference].find((link) => /^https?:\/\//i.test(link));

/** Nothing is fetched, so a file at a web address becomes a link. */
export function linkTo(file: MemosFile): string[] {
  const address = addressOf(file);
  return address ? [webLink(address, file.filename)] : [];
}

/** A path may be absolute on the old machine. */
export const entryOf = ({ reference }: MemosFile, { file }: MemosDatabase, files: LinkedFiles) => {
  const path = reference.replaceAll("\\", "/");
  return reference
    ? (files.find(file.path, path.replace(/^.*?\/(?=assets\/)/, "")) ?? files.find(file.path, nameOf(path)))
    : undefined;
};

export async function toItem(file: MemosFile, database: MemosDatabase, files: LinkedFiles): Promise<Item> {
  const path = file.filename || file.id;
  if (addressOf(file))
    return warning(path, `It is not fetched from its web address, which may expire: ${addressOf(file)}`);
  const entry = entryOf(file, database, files);
  const bytes = entry || file.reference ? undefined : (database.blobOf(file.table, file.rowId) ?? new Uint8Array());
  const content = bytes ? inMemory(bytes) : entry;
  if (!content)
    return skipped(path, "Its bytes are not in the database. Import a ZIP of the database with its “assets” folder.");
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
