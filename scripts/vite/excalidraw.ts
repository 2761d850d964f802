import { resolve } from "node:path";
import type { Plugin } from "vite";

/**
 * Cuts Excalidraw down to what Satchel uses, because every device stores every built file, and takes out its way to a CDN.
 * The build fails if a new release no longer has what is cut.
 */

const PACKAGE = "node_modules/@excalidraw/excalidraw/dist/prod";
const FONT = /"\.\/(fonts\/[\w/-]+\.woff2)"/g;

const STUBS: Record<string, string> = {
  "@excalidraw/mermaid-to-excalidraw": `export async function parseMermaidToExcalidraw() {
    throw new Error("Mermaid is pasted as text.");
  }`,
  // Cutting a font down to the letters in use takes 1.8 MB of code that needs eval. A whole one is about 25 kB.
  "./subset-worker.chunk.js": "export {};",
  "./subset-shared.chunk.js": `export const subsetToBase64 = async (font) =>
    "data:font/woff2;base64," + btoa(Array.from(new Uint8Array(font), (byte) => String.fromCharCode(byte)).join(""));`,
};

type Cut = [what: RegExp, replacement: string];

const LOCALE_CUTS: Cut[] = [
  [/"\.\/locales\/(?!(en|de-DE|es-ES|zh-CN|percentages)\.)[\w-]+\.json":\(\)=>import\("[^"]+"\),?/g, ""],
];

const FONT_CUTS: Cut[] = [
  // Xiaolai, for CJK, is 12 MB. With no faces, the system's font stands in.
  [/(\("Virgil",\.\.\.[\w$]+\),[\w$]+\([\w$]+),\.\.\.[\w$]+\)/g, "$1)"],
  [/"\.\/fonts\/Xiaolai\/[^"]+"/g, '""'],
  [/https:\/\/esm\.sh\//g, "about:"],
  [/typeof Worker<"u"/g, "false"],
  // For shrinking images. The page's policy allows no WebAssembly.
  [/features:\["js","wasm"\]/g, 'features:["js"]'],
];

/** The font of its buttons gives way to the app's. */
const STYLE_CUTS: Cut[] = [[/@font-face\{[^}]*\}/g, ""]];

const cut = (code: string, cuts: Cut[]) =>
  cuts.reduce((rest, [what, replacement]) => {
    if (rest.search(what) < 0) throw new Error(`Excalidraw has changed: it no longer has ${what}.`);
    return rest.replace(what, replacement);
  }, code);

/** Excalidraw looks nowhere else for a font whose address is absolute. */
function withOwnFonts(code: string, isDev: boolean): string {
  const imports: string[] = [];
  const body = code.replace(FONT, (_, path: string) => {
    const name = `satchelFont${imports.length}`;
    if (!isDev) imports.push(`import ${name} from "./${path}?url&no-inline";`);
    return `new URL(${isDev ? `"/${PACKAGE}/${path}"` : name}, location.href).href`;
  });
  return imports.join("") + body;
}

const slimming = (isDev: boolean) =>
  ({
    name: "slim-excalidraw",
    resolveId: (id: string) => (Object.hasOwn(STUBS, id) ? `\0excalidraw:${id}` : undefined),
    load: (id: string) => (id.startsWith("\0excalidraw:") ? STUBS[id.replace("\0excalidraw:", "")] : undefined),
    transform(code: string, id: string) {
      if (!id.includes(PACKAGE)) return undefined;
      if (id.endsWith("/index.css")) return cut(code, STYLE_CUTS);
      if (id.endsWith("/index.js")) return cut(code, LOCALE_CUTS);
      return code.includes("ASSETS_FALLBACK_URL") ? withOwnFonts(cut(code, FONT_CUTS), isDev) : undefined;
    },
  }) satisfies Plugin;

export const excalidraw = (): Plugin => ({
  ...slimming(false),
  enforce: "pre",
  config: () => ({
    // The dev server gets the same code, which it bundles ahead.
    resolve: { alias: [{ find: /^@excalidraw\/excalidraw$/, replacement: resolve(PACKAGE, "index.js") }] },
    optimizeDeps: { include: ["@excalidraw/excalidraw"], rolldownOptions: { plugins: [slimming(true)] } },
  }),
});
