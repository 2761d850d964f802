import { readdir, readFile } from "node:fs/promises";
import { join, relative } from "node:path";

const formsOf = (marker) =>
  typeof marker === "string" ? [Buffer.from(marker), Buffer.from(marker, "utf16le")] : [marker];

/** The files below a folder that hold a marker: bytes, or text as UTF-8 or UTF-16. */
export async function filesWith(folder, ...markers) {
  const found = [];
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    // A file may go between the listing and the reading.
    const bytes = entry.isFile() && (await readFile(path).catch(() => undefined));
    if (bytes && markers.flatMap(formsOf).some((form) => bytes.includes(form))) found.push(relative(folder, path));
  }
  return found;
}

/** Every key and value of IndexedDB and web storage, with Blobs read, as one text. */
export const browserStorage = (page) =>
  page.evaluate(async () => {
    const done = (request) =>
      new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
    async function textOf(value) {
      if (value instanceof Blob) return `${value.name} ${await value.text()}`;
      if (typeof value !== "object" || !value) return String(value);
      return (await Promise.all(Object.entries(value).flat().map(textOf))).join(" ");
    }
    const all = [{ ...localStorage }, { ...sessionStorage }, history.state];
    for (const { name } of await indexedDB.databases()) {
      const database = await done(indexedDB.open(name));
      for (const table of database.objectStoreNames) {
        const store = () => database.transaction(table).objectStore(table);
        all.push(await done(store().getAllKeys()), await done(store().getAll()));
      }
      database.close();
    }
    return textOf(all);
  });
