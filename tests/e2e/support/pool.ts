/** Reaches the database's files from a blank page of the app's origin, while no tab has them open. */

const HEADER_BYTES = 4096;

async function withPool(page, work, argument) {
  const files = await page.evaluateHandle(async () => {
    const pool = await (await navigator.storage.getDirectory()).getDirectoryHandle("satchel-db");
    const files = {};
    for await (const handle of (await pool.getDirectoryHandle(".opaque")).values()) {
      // The last worker's handles are let go a moment after its page.
      for (let tries = 0; ; tries++) {
        try {
          await (await handle.createWritable({ keepExistingData: true })).abort();
          break;
        } catch (error) {
          if (tries > 200) throw error;
          await new Promise((resolve) => setTimeout(resolve, 50));
        }
      }
      const [path] = (await (await handle.getFile()).slice(0, 100).text()).split("\0");
      if (path) files[path] = handle;
    }
    return files;
  });
  return files.evaluate(work, argument);
}

/** Leaves the app, puts `bytes` in the place of its database, and empties the log. */
export async function plantDatabase(page, host, bytes) {
  host.overrides.set("/planted", { type: "application/octet-stream", body: bytes });
  await page.goto(`${host.origin}/blank`);
  await replaceDatabase(page, "/planted");
}

const replaceDatabase = (page, url) =>
  withPool(
    page,
    async (files, [url, header]) => {
      for (const [path, handle] of Object.entries(files)) {
        const writer = await handle.createWritable({ keepExistingData: true });
        await writer.truncate(header);
        await writer.seek(header);
        if (path === "/satchel.db") await (await fetch(url)).body.pipeTo(writer);
        else await writer.close();
      }
    },
    [url, HEADER_BYTES],
  );

/** Overwrites the start of the pool's own header of the database file. */
export const spoilPoolHeader = (page) =>
  withPool(page, async (files) => {
    const writer = await files["/satchel.db"].createWritable({ keepExistingData: true });
    await writer.write("/garbled");
    await writer.close();
  });

/** The hash of every file in the pool that holds more than a header. */
export const poolHashes = (page) =>
  withPool(
    page,
    async (files, header) => {
      const hashes = {};
      for (const [path, handle] of Object.entries(files)) {
        const bytes = await (await handle.getFile()).slice(header).arrayBuffer();
        if (bytes.byteLength > 0) hashes[path] = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)).join();
      }
      return hashes;
    },
    HEADER_BYTES,
  );
