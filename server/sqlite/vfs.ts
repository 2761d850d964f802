import * as fs from "node:fs";
import { dirname } from "node:path";
import type { Sqlite3Static } from "@sqlite.org/sqlite-wasm";
import { gatherWrites, type Handle } from "../../worker/sqlite/gather-writes.ts";
import { syncDirectory } from "../files/durable.ts";
import { createSharedSync, type SharedSync } from "./shared-sync.ts";

export const VFS_NAME = "node-fs";

interface OpenFile {
  fd: number;
  path: string;
  handle: Handle;
  /** A log has one. */
  commits?: SharedSync;
  /** Where the last write began. */
  writtenAt?: number;
}

/** By the path of their database. */
const logs = new Map<string, SharedSync>();

/** Resolves when every commit so far is on disk. @throws ApiError */
export const commitsSettled = async (databasePath: string) => logs.get(databasePath)?.settled();

/**
 * Lets SQLite-WASM use real files, so that both hosts run the same SQLite and nothing has to be compiled. Node has no
 * file locks; the data directory's own lock keeps a second Satchel out.
 */
export function installVfs({ capi, wasm, vfs }: Sqlite3Static): void {
  const files = new Map<number, OpenFile>();
  const [io, struct] = [new capi.sqlite3_io_methods(), new capi.sqlite3_vfs()];
  const memory = (pointer: number, length: number) => wasm.heap8u().subarray(pointer, pointer + length);
  const pathAt = (pointer: number) => wasm.cstrToJs(pointer) ?? "";

  function guarded(failure: number, work: () => unknown): number {
    try {
      const result = work();
      return typeof result === "number" ? result : 0;
    } catch (error) {
      return /^(ENOSPC|EDQUOT)$/.test((error as NodeJS.ErrnoException).code ?? "") ? capi.SQLITE_FULL : failure;
    }
  }
  const withFile = (pointer: number, failure: number, work: (file: OpenFile) => unknown) =>
    guarded(failure, () => work(files.get(pointer) as OpenFile));

  const ioMethods = {
    xRead: (pointer: number, buffer: number, length: number, offset: number) =>
      withFile(pointer, capi.SQLITE_IOERR_READ, ({ handle }) => {
        const read = handle.read(memory(buffer, length), { at: Number(offset) });
        memory(buffer, length).fill(0, read);
        return read < length ? capi.SQLITE_IOERR_SHORT_READ : 0;
      }),
    xWrite: (pointer: number, buffer: number, length: number, offset: number) =>
      withFile(pointer, capi.SQLITE_IOERR_WRITE, (file) => {
        // A checkpoint must not get ahead of the log that it copies.
        logs.get(file.path)?.flush();
        file.writtenAt = Number(offset);
        file.handle.write(memory(buffer, length), { at: file.writtenAt });
      }),
    xSync: (pointer: number) =>
      withFile(pointer, capi.SQLITE_IOERR_FSYNC, ({ handle, commits, writtenAt }) => {
        handle.flush();
        // A log's new header must be on disk before its old frames are written over.
        if (writtenAt === 0) commits?.flush();
      }),
    xTruncate: (pointer: number, size: number) =>
      withFile(pointer, capi.SQLITE_IOERR_TRUNCATE, ({ handle, path }) => {
        logs.get(path)?.flush();
        handle.truncate(Number(size));
      }),
    xFileSize: (pointer: number, result: number) =>
      withFile(pointer, capi.SQLITE_IOERR_FSTAT, ({ handle }) => void wasm.poke64(result, BigInt(handle.getSize()))),
    xClose: (pointer: number) =>
      withFile(pointer, capi.SQLITE_IOERR_CLOSE, (file) => {
        files.delete(pointer);
        if (file.commits) logs.delete(databaseOf(file.path));
        try {
          file.commits?.flush();
        } finally {
          file.handle.close();
        }
      }),
    xLock: () => 0,
    xUnlock: () => 0,
    xCheckReservedLock: (_: number, result: number) => guarded(capi.SQLITE_IOERR, () => void wasm.poke32(result, 0)),
    xFileControl: () => capi.SQLITE_NOTFOUND,
    xSectorSize: () => 4096,
    xDeviceCharacteristics: () => capi.SQLITE_IOCAP_POWERSAFE_OVERWRITE,
  };

  const vfsMethods = {
    xOpen: (_: number, name: number, pointer: number, flags: number, grantedFlags: number) =>
      guarded(capi.SQLITE_CANTOPEN, () => {
        wasm.pokePtr(pointer, 0);
        const path = pathAt(name);
        const fd = fs.openSync(
          path,
          fs.constants.O_RDWR | (flags & capi.SQLITE_OPEN_CREATE ? fs.constants.O_CREAT : 0),
          0o600,
        );
        syncDirectory(dirname(path));
        const file: OpenFile = { fd, path, handle: handleOf(() => file) };
        files.set(pointer, file);
        if (flags & capi.SQLITE_OPEN_WAL) {
          file.commits = createSharedSync(() => syncLog(file));
          file.handle = gatherWrites(file.handle);
          logs.set(databaseOf(path), file.commits);
        }
        // A file's struct begins with the address of its methods.
        wasm.pokePtr(pointer, io.pointer);
        if (grantedFlags) wasm.poke32(grantedFlags, flags);
      }),
    xDelete: (_: number, name: number) =>
      guarded(capi.SQLITE_IOERR_DELETE, () => {
        fs.rmSync(pathAt(name), { force: true });
        syncDirectory(dirname(pathAt(name)));
      }),
    xAccess: (_: number, name: number, _flags: number, result: number) =>
      guarded(
        capi.SQLITE_IOERR_ACCESS,
        () => void wasm.poke32(result, fs.statSync(pathAt(name), { throwIfNoEntry: false })?.size ? 1 : 0),
      ),
    xFullPathname: (_: number, name: number, capacity: number, result: number) =>
      wasm.cstrncpy(result, name, capacity) < capacity ? 0 : capi.SQLITE_CANTOPEN,
  };

  const builtIn = new capi.sqlite3_vfs(capi.sqlite3_vfs_find(null));
  for (const borrowed of ["$xRandomness", "$xSleep", "$xCurrentTime", "$xCurrentTimeInt64", "$xGetLastError"]) {
    Reflect.set(struct, borrowed, Reflect.get(builtIn, borrowed));
  }
  Object.assign(io, { $iVersion: 1 });
  Object.assign(struct, { $iVersion: 2, $szOsFile: 16, $mxPathname: 2048 });
  // The library's types want each result to be one of its literal codes.
  vfs.installVfs({
    io: { struct: io, methods: ioMethods as object },
    vfs: { struct, methods: vfsMethods as object, name: VFS_NAME },
  });
}

/** The descriptor is looked up each time, since `putBack` replaces it. */
const handleOf = (file: () => OpenFile): Handle => ({
  read: (bytes, { at }) => fs.readSync(file().fd, bytes, 0, bytes.length, at),
  write(bytes, { at = 0 } = {}) {
    writeAll(file().fd, bytes, at);
    return bytes.length;
  },
  truncate: (size) => fs.ftruncateSync(file().fd, size),
  getSize: () => fs.fstatSync(file().fd).size,
  flush() {
    const { fd, commits } = file();
    if (commits) commits.defer();
    else fs.fdatasyncSync(fd);
  },
  close: () => fs.closeSync(file().fd),
});

const databaseOf = (logPath: string) => logPath.slice(0, -"-wal".length);

function syncLog(file: OpenFile): void {
  if (fs.fstatSync(file.fd).nlink === 0) putBack(file);
  fs.fdatasyncSync(file.fd);
}

function writeAll(fd: number, bytes: Uint8Array, offset: number): void {
  for (let done = 0; done < bytes.length; ) done += fs.writeSync(fd, bytes, done, bytes.length - done, offset + done);
}

/** Another program that opens the database sees no lock, and deletes the log when it closes. Commits would go on into a file that no restart finds. */
function putBack(file: OpenFile): void {
  const content = Buffer.alloc(fs.fstatSync(file.fd).size);
  fs.readSync(file.fd, content, 0, content.length, 0);
  const fd = fs.openSync(file.path, "w+", 0o600);
  writeAll(fd, content, 0);
  fs.closeSync(file.fd);
  file.fd = fd;
  syncDirectory(dirname(file.path));
}
