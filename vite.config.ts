import { resolve } from "node:path";
import preact from "@preact/preset-vite";
import { defineConfig } from "vite";
import { type ManifestOptions, VitePWA } from "vite-plugin-pwa";
import { contentSecurityPolicy } from "./scripts/vite/content-security-policy.ts";
import { excalidraw } from "./scripts/vite/excalidraw.ts";
import { headStart } from "./scripts/vite/head-start.ts";

const icons = (name: string, purpose: string) =>
  [192, 512].map((size) => ({ src: `${name}-${size}.png`, sizes: `${size}x${size}`, type: "image/png", purpose }));

/** Every address is relative, so that the app installs under a sub-path too. */
const webManifest: Partial<ManifestOptions> = {
  name: "Satchel",
  short_name: "Satchel",
  description: "Notes that live on your device and work offline.",
  start_url: "./",
  scope: "./",
  display: "standalone",
  background_color: "#f7f5f2",
  theme_color: "#f7f5f2",
  categories: ["productivity"],
  icons: [...icons("icon", "any"), ...icons("icon-maskable", "maskable")],
  shortcuts: [
    { name: "New note", url: "./#/new", icons: icons("icon", "any") },
    { name: "Safe mode", url: "./?safe", icons: icons("icon", "any") },
  ],
  share_target: {
    action: "./share",
    method: "POST",
    enctype: "multipart/form-data",
    params: { title: "title", text: "text", url: "url", files: [{ name: "files", accept: ["*/*"] }] },
  },
};

/** Every start fetches these once its first screen is drawn. With all that they import, they would be a hundred small files. */
const EVERYDAY =
  /\/src\/.*\/(OpenMenu|StripItem|Gallery|NoMatch|SearchOptions|NoteEditor|NotePage|entries|shortcuts|link-up|recover|watch-[a-z]+)\.tsx?$/;

export default defineConfig({
  // Relative URLs let one build run at the root or under any sub-path.
  base: "./",
  // Notes belong to the origin, so moving to another port would seem to lose them.
  server: { port: 5231, strictPort: true },
  // Its build for browsers needs a DOM, and the worker has none.
  resolve: {
    alias: { "decode-named-character-reference": resolve("node_modules/decode-named-character-reference/index.js") },
  },
  optimizeDeps: { exclude: ["@sqlite.org/sqlite-wasm"], entries: ["index.html", "worker/browser/main.ts", "sw/sw.ts"] },
  build: {
    // The oldest browsers that have every API in use. `index.html` and the README name them too.
    target: ["chrome120", "edge120", "firefox125", "safari17.4", "ios17.4"],
    // Lazy chunks come from the cache, so listing each one's imports in the first script would cost more than it saves.
    modulePreload: false,
    // The drawing editor is one large chunk, and lazy.
    chunkSizeWarningLimit: 2000,
    rolldownOptions: {
      // Some modules are imported lazily to stay out of the first chunk, though others in their own chunk import them.
      checks: { bundlerTimings: false, ineffectiveDynamicImport: false },
      output: {
        codeSplitting: {
          groups: [
            { name: "head-start", test: /boot\/head-start/, priority: 1 },
            { name: "index", tags: ["$initial"] },
            { name: "everyday", test: EVERYDAY },
          ],
        },
      },
    },
  },
  worker: {
    format: "es",
    // The service worker knows by these names what the first screen needs.
    rolldownOptions: {
      checks: { bundlerTimings: false },
      output: {
        entryFileNames: "assets/worker/[name]-[hash].js",
        chunkFileNames: "assets/worker/[name]-[hash].js",
        assetFileNames: "assets/worker/[name]-[hash][extname]",
      },
    },
  },
  plugins: [
    preact({ reactAliasesEnabled: false }),
    excalidraw(),
    contentSecurityPolicy,
    headStart,
    VitePWA({
      strategies: "injectManifest",
      srcDir: "sw",
      filename: "sw.ts",
      injectRegister: false,
      manifest: webManifest,
      includeManifestIcons: false,
      injectManifest: {
        rollupFormat: "iife",
        globPatterns: ["**/*.{html,js,css,wasm,svg,png,woff2}"],
        maximumFileSizeToCacheInBytes: 8_000_000,
      },
      devOptions: { enabled: true, type: "module" },
    }),
  ],
});
