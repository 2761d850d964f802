import { chmod, copyFile } from "node:fs/promises";
import { defineConfig } from "vite";

async function finish(): Promise<void> {
  await chmod("dist-server/satchel.js", 0o755);
  // SQLite-WASM, which reads the databases that are imported, looks for this beside the chunk that holds its script.
  await copyFile("node_modules/@sqlite.org/sqlite-wasm/dist/sqlite3.wasm", "dist-server/assets/sqlite3.wasm");
}

/** Every library is bundled but the two with native code: SQLite and the optional `sharp`. */
export default defineConfig({
  publicDir: false,
  plugins: [{ name: "finish", writeBundle: finish }],
  ssr: { noExternal: true, external: ["@photostructure/sqlite", "sharp"] },
  build: {
    ssr: true,
    rolldownOptions: {
      input: ["server/satchel.ts", "server/parse-worker.ts", "server/render-worker.ts"],
      checks: { bundlerTimings: false },
    },
    outDir: "dist-server",
    target: "node20",
  },
});
