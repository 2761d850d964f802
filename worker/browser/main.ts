import sqliteUrl from "@sqlite.org/sqlite-wasm/sqlite3.wasm?url";

// This fails on a host that sends the wrong type. SQLite then fetches the file itself.
const sqliteModule = WebAssembly.compileStreaming(fetch(sqliteUrl)).catch(() => undefined);

// Chromium keeps the compiled code of what a worker imports dynamically, and of nothing else.
// Nor may a chunk import from this file: a browser that ran it again would start a second host.
import("./serve.ts").then(({ serve }) => serve(sqliteModule)).catch(reportError);
