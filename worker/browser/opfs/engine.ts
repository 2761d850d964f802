import initSqlite, { type Sqlite3Static } from "@sqlite.org/sqlite-wasm";
import { freeBytes, isQuotaError } from "./files.ts";

/** A quota with less than this left counts as full. */
const NEARLY_FULL_BYTES = 32 * 1024 * 1024;

export interface Engine {
  sqlite3: Promise<Sqlite3Static>;
  /** Whether the last I/O error came from the quota. SQLite reports them all alike. */
  isQuotaSpent(): Promise<boolean>;
}

export function startEngine(module: Promise<WebAssembly.Module | undefined>): Engine {
  let lastPoolError: unknown;
  // The other OPFS back ends need special headers and would start workers of their own.
  const disable = { vfs: { kvvfs: true, opfs: true, "opfs-vfs": true, "opfs-wl": true } };
  const error = (...logged: unknown[]) => {
    lastPoolError = logged.at(-1);
  };
  Object.assign(globalThis, { sqlite3ApiConfig: { disable, error } });
  return {
    sqlite3: module.then(instantiate),
    isQuotaSpent: async () => isQuotaError(lastPoolError) || (await freeBytes()) < NEARLY_FULL_BYTES,
  };
}

/** The library's types leave Emscripten's options out. */
const initWithOptions: (options: {
  instantiateWasm?(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): void;
}) => Promise<Sqlite3Static> = initSqlite;

const instantiate = (module?: WebAssembly.Module) =>
  initWithOptions(
    module ? { instantiateWasm: (imports, receive) => receive(new WebAssembly.Instance(module, imports)) } : {},
  );
