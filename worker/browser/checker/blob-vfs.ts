import type { Sqlite3Static } from "@sqlite.org/sqlite-wasm";

/** Each read is a call to the browser, and a table's pages lie all through the file, mostly in order. */
const BLOCK_BYTES = 256 * 1024;
const KEPT_BLOCKS = 128;

export const BLOB_VFS = "blob";

/** Lets SQLite read a Blob as a database that is opened with `immutable=1`, with no need to hold it all in memory. */
export function installBlobVfs({ capi, wasm, vfs: installer }: Sqlite3Static, content: Blob): void {
  const reader = new FileReaderSync();
  const blocks = new Map<number, Uint8Array>();

  function blockAt(start: number): Uint8Array {
    const block =
      blocks.get(start) ?? new Uint8Array(reader.readAsArrayBuffer(content.slice(start, start + BLOCK_BYTES)));
    blocks.delete(start);
    blocks.set(start, block);
    const [oldest = start] = blocks.keys();
    if (blocks.size > KEPT_BLOCKS) blocks.delete(oldest);
    return block;
  }

  const io = new capi.sqlite3_io_methods();
  const vfs = new capi.sqlite3_vfs();
  Object.assign(io, { $iVersion: 1 });
  // A file's state is no more than the pointer to its methods.
  Object.assign(vfs, { $iVersion: 1, $szOsFile: 8, $mxPathname: 64 });
  installer.installVfs({
    io: {
      struct: io,
      methods: {
        xClose: () => 0,
        xFileControl: () => capi.SQLITE_NOTFOUND,
        xDeviceCharacteristics: () => 0,
        xFileSize(_file, result) {
          wasm.poke64(result, BigInt(content.size));
          return 0;
        },
        // No page lies across two blocks.
        xRead(_file, target, length, offset) {
          const within = Number(offset) % BLOCK_BYTES;
          const bytes = blockAt(Number(offset) - within).subarray(within, within + length);
          wasm.heap8u().set(bytes, Number(target));
          return bytes.length === length ? 0 : capi.SQLITE_IOERR_READ;
        },
      },
    },
    vfs: {
      struct: vfs,
      name: BLOB_VFS,
      methods: {
        xOpen(_vfs, _name, file) {
          wasm.pokePtr(file, io.pointer);
          return 0;
        },
        xFullPathname(_vfs, name, length, result) {
          wasm.cstrncpy(result, name, length);
          return 0;
        },
      },
    },
  });
}
