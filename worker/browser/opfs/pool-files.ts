import { ApiError } from "../../contract/errors.ts";
import { message } from "../../contract/message.ts";
import { opfsFolder } from "./files.ts";

/** The pool's files, as they lie on OPFS. They can be read here whether or not SQLite can open them. */

export const POOL_DIRECTORY = "satchel-db";
const DATABASE_NAME = "satchel.db";
export const DATABASE_PATH = `/${DATABASE_NAME}`;

/** Each file of the pool starts with a header that holds its path, ended by a zero byte. */
const HEADER_BYTES = 4096;
const SQLITE_NAME = /^\/(satchel\.db(?:-wal|-journal)?)\0/;

export interface PoolFile {
  name: string;
  content: Blob;
  /** A later read would give other bytes. */
  hasChanged(): Promise<boolean>;
}

/** Those that are not empty, the database first. */
export async function readPoolFiles(directory = POOL_DIRECTORY): Promise<PoolFile[]> {
  const files = await Promise.all((await handlesIn(directory)).map(readPoolFile));
  return files.filter((file) => !!file).sort((a, b) => a.name.length - b.name.length);
}

/** The log beside it may be written meanwhile, which fails any read of that. */
export async function readLiveDatabase(): Promise<PoolFile> {
  const reads = await Promise.allSettled((await handlesIn(POOL_DIRECTORY)).map(readPoolFile));
  for (const read of reads) if (read.status === "fulfilled" && read.value?.name === DATABASE_NAME) return read.value;
  throw new ApiError(
    "unavailable",
    message("database.file-unreadable", "The database's file could not be read."),
    "STORAGE_IO",
  );
}

async function handlesIn(directory: string): Promise<FileSystemFileHandle[]> {
  const folder = await (await opfsFolder(directory)).getDirectoryHandle(".opaque", { create: true });
  const handles: FileSystemFileHandle[] = [];
  for await (const handle of folder.values()) if (handle instanceof FileSystemFileHandle) handles.push(handle);
  return handles;
}

async function readPoolFile(handle: FileSystemFileHandle): Promise<PoolFile | undefined> {
  const file = await handle.getFile();
  if (file.size <= HEADER_BYTES) return undefined;
  return {
    name: SQLITE_NAME.exec(await file.slice(0, 32).text())?.[1] ?? `unnamed-${handle.name}.db`,
    content: file.slice(HEADER_BYTES),
    hasChanged: async () => (await handle.getFile()).lastModified !== file.lastModified,
  };
}

/**
 * The pool empties a file whose header it cannot read, and SQLite would start a new database if
 * the old one lost its name. Both would erase notes, so they are caught before the pool opens.
 */
export async function assertPoolIsWhole(): Promise<void> {
  const files = await readPoolFiles();
  if (files.length > 0 && !files.some(({ name }) => name === DATABASE_NAME)) {
    throw new ApiError(
      "dataLoss",
      message("database.header-damaged", "The database is damaged: its file's header is unreadable."),
      "DATABASE_DAMAGED",
    );
  }
}
