import { ApiError } from "../contract/errors.ts";

export const POOL_DIRECTORY = "satchel-db";
export const DATABASE_PATH = "/satchel.db";

/** Each file of the pool starts with a header that holds its path, ended by a zero byte. */
const HEADER_BYTES = 4096;

/**
 * The pool empties a file whose header it cannot read, and SQLite would start a new database if
 * the old one lost its name. Both would erase notes, so they are caught before the pool opens.
 */
export async function assertPoolIsWhole(root: FileSystemDirectoryHandle): Promise<void> {
  const pool = await root.getDirectoryHandle(POOL_DIRECTORY, { create: true });
  const handles: FileSystemFileHandle[] = [];
  for await (const handle of (await pool.getDirectoryHandle(".opaque", { create: true })).values()) {
    if (handle instanceof FileSystemFileHandle) handles.push(handle);
  }
  const files = await Promise.all(handles.map((handle) => handle.getFile()));
  const paths = await Promise.all(files.filter((file) => file.size > HEADER_BYTES).map(pathOf));
  if (paths.length > 0 && !paths.includes(DATABASE_PATH)) {
    throw new ApiError("dataLoss", "The database is damaged: its file's header is unreadable.", "DATABASE_DAMAGED");
  }
}

async function pathOf(file: File): Promise<string> {
  const [path = ""] = (await file.slice(0, DATABASE_PATH.length + 1).text()).split("\0");
  return path;
}
