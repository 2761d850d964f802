import { pause } from "../worker/contract/pause.ts";

/** The app's own files, cached so that it starts with no network. */

interface BuiltFile {
  url: string;
  /** Absent where the name already holds a hash of the content. */
  revision: string | null;
}

declare const self: ServiceWorkerGlobalScope & { __WB_MANIFEST: BuiltFile[] };

const BUILT_FILES = self.__WB_MANIFEST;
const FILES = import.meta.env.PROD ? BUILT_FILES : [];
const PAGE = "index.html";
const WORKER_AT_START = /^assets\/worker\/(main|serve|host|rolldown-runtime|sqlite.*wasm$)/;
/** A catalog, with the first part of its language's tag, or the code that picks and reads one. */
const LANGUAGE_FILE = /^assets\/(?:switch-language|catalog\.([a-z]+))-/;
/** The app can start in English, so a catalog that fails or stalls must not keep this worker from installing. */
const LANGUAGE_TIMEOUT = 1000;

const cachePrefix = `satchel ${self.registration.scope} `;
/** The page names every hashed file, directly or through others, so the other revisions name a build. */
const cacheName = cachePrefix + FILES.flatMap(({ revision }) => revision?.slice(0, 12) ?? []).join("");

/**
 * A first visit waits for this, so it takes only what the first screen needs. An update installs
 * unseen, and takes everything, so that it is whole even if it is first opened offline.
 */
export async function cacheForInstall(): Promise<void> {
  if (FILES.length === 0) return;
  if (self.registration.active) return cacheRest();
  await cacheFiles(FILES.filter(({ url }) => url === PAGE));
  const page = (await (await caches.match(PAGE, { cacheName }))?.text()) ?? "";
  const language = cacheFiles(FILES.filter(({ url }) => isForThisBrowser(url))).catch(console.warn);
  await cacheFiles(FILES.filter(({ url }) => page.includes(url) || WORKER_AT_START.test(url)));
  await Promise.race([language, pause(LANGUAGE_TIMEOUT)]);
}

/** A first visit fetches its language before this worker controls it, and so past the cache. */
function isForThisBrowser(url: string): boolean {
  const [file, language] = LANGUAGE_FILE.exec(url) ?? [];
  return !!file && (!language || navigator.languages.some((tag) => tag.startsWith(language)));
}

export const cacheRest = () => cacheFiles(FILES);

export async function dropOldCaches(): Promise<void> {
  const old = (await caches.keys()).filter((name) => name.startsWith(cachePrefix) && name !== cacheName);
  await Promise.all(old.map((name) => caches.delete(name)));
}

export async function fromShell(request: Request, path: string): Promise<Response> {
  // A language that was chosen in Settings is kept at once, since the next start may be offline.
  if (LANGUAGE_FILE.test(path) && !(await caches.match(path, { cacheName })))
    await cacheFiles(FILES.filter(({ url }) => url === path)).catch(console.warn);
  return (await caches.match(path || PAGE, { cacheName })) ?? fetch(request);
}

async function cacheFiles(files: BuiltFile[]): Promise<void> {
  const cache = await caches.open(cacheName);
  const cached = new Set((await cache.keys()).map((request) => request.url));
  const missing = files.filter(({ url }) => !cached.has(new URL(url, self.registration.scope).href));
  await Promise.all(missing.map(async (file) => cache.put(file.url, await download(file))));
}

async function download({ url, revision }: BuiltFile): Promise<Response> {
  const unchanged = revision ? undefined : await caches.match(url);
  const response = unchanged ?? (await fetch(url, { cache: revision ? "no-cache" : "default" }));
  // Some hosts answer a missing file with the page, and with status 200.
  const isPage = response.headers.get("Content-Type")?.startsWith("text/html");
  if (!response.ok || (isPage && !url.endsWith(".html"))) throw new Error(`Could not download ${url}`);
  // One that was redirected may not answer a navigation. Any other stays as it is: Chromium keeps no compiled code for a copy.
  return response.redirected ? new Response(response.body, response) : response;
}
