import { chmod } from "node:fs/promises";
import { defineConfig } from "vite";

/** One file with no dependencies, so that installing the package installs nothing else. */
export default defineConfig({
  publicDir: false,
  plugins: [{ name: "executable", writeBundle: () => chmod("dist-server/satchel.js", 0o755) }],
  ssr: { noExternal: true },
  build: { ssr: "server/satchel.ts", outDir: "dist-server", target: "node20" },
});
