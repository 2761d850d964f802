import type { Attachment } from "../../../contract/attachments.ts";
import { type Content, contentOf, hashOf } from "../../kernel/bytes/content.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { isProtectedRecord } from "./access.ts";
import { decryptFile, encryptedName, encryptFile, plainSize, secretOf } from "./encrypted-file.ts";

/* What other code needs of an attachment, whether it is plain or encrypted. */

/** An attachment's name and type, as its row has them. */
export interface StoredName {
  filename: string;
  type: string;
  envelope: string;
}

export interface StoredFile extends StoredName {
  uid: string;
  author_id: number;
  hash: string;
  /** What the envelope holds, if the row was read while that is unlocked. The name and the type are then the true ones. */
  opened?: string | null;
}

/** A plain name, or one that has come in its stored form. */
export type GivenName = Pick<StoredName, "filename" | "type"> & Partial<StoredName>;

/** How many bytes the file has for a person, if it is stored with `storedSize`. */
export const fileSizeOf = (file: { envelope?: string }, storedSize: number) =>
  file.envelope ? plainSize(storedSize) : storedSize;

export function presentProtection({ envelope, opened }: StoredFile): Pick<Attachment, "protected" | "locked"> {
  return envelope ? { protected: true, locked: !opened || undefined } : {};
}

/** For a copy, which has another `uid`, or for a new `filename`. @throws ApiError if it is locked. */
export function storedNameWith(sql: Sql, file: StoredFile, changed: { uid?: string; filename?: string }): StoredName {
  if (!file.envelope) return { filename: changed.filename ?? file.filename, type: file.type, envelope: "" };
  const secret = secretOf(sql, file);
  const filename = changed.filename ?? secret.filename;
  return encryptedName(sql, file.author_id, changed.uid ?? file.uid, { ...secret, filename });
}

interface NewFile extends Pick<StoredFile, "uid" | "author_id" | "filename" | "type"> {
  isProtected: boolean;
}

/** The bytes to store for an upload. Ask for `storedName` once they are stored: it throws if the key has gone by then. */
export function storedFormOf(sql: Sql, file: NewFile, bytes: Blob): { content: Content; storedName(): StoredName } {
  const { uid, filename, type } = file;
  if (!file.isProtected) return { content: contentOf(bytes), storedName: () => ({ filename, type, envelope: "" }) };
  const { key, content } = encryptFile(bytes);
  return { content, storedName: () => encryptedName(sql, file.author_id, uid, { filename, type, key }) };
}

/** The file decrypted, with a row that fits it, if the row was read while that is unlocked. Else both as they are stored. */
export async function exportedFormOf<Row extends StoredFile>(
  row: Row,
  stored: Blob,
): Promise<{ row: Row; content: Content }> {
  if (!row.opened) return { row, content: contentOf(stored) };
  const content = decryptFile(stored, JSON.parse(row.opened));
  return { row: { ...row, hash: await hashOf(content), envelope: "" }, content };
}

/** Whether `exportedFormOf` fails on a file of which a few bytes have changed. */
export const needsIntactBytes = (row: StoredFile) => !!row.opened;

interface FileRecord extends StoredName {
  hash: string;
  size: number;
}

/** Only encrypting and decrypting change an attachment's bytes. */
export function isAllowedChange(before: FileRecord, after: FileRecord): boolean {
  return before.hash === after.hash
    ? before.size === after.size
    : isProtectedRecord(before) || isProtectedRecord(after);
}

/** Where a side has encrypted or decrypted the file, all that describes the file comes from one side. */
export function mergeFiles<File extends FileRecord>(sides: {
  base?: File;
  mine: File;
  theirs: File;
  merged: File;
}): File {
  const { base, mine, theirs, merged } = sides;
  if (mine.hash === theirs.hash) return merged;
  const isMine = mine.hash !== base?.hash && (theirs.hash === base?.hash || (!theirs.envelope && !!mine.envelope));
  const { hash, size, filename, type, envelope } = isMine ? mine : theirs;
  return { ...merged, hash, size, filename, type, envelope };
}
