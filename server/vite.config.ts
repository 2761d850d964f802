import { defineConfig } from "vite";

/** One file with no dependencies, so that installing the package installs nothing else. */
export default defineConfig({
  publicDir: false,
  ssr: { noExternal: true },
  build: { ssr: "server/satchel.ts", outDir: "dist-server", target: "node20" },
});
