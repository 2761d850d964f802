import { unzipSync, zipSync } from "fflate";
import { Device } from "./device.ts";
import { api, openApp } from "./fixtures.ts";
import { startHost } from "./host.ts";
import { store } from "./media.ts";
import { poolHashes } from "./pool.ts";

/** A ZIP of all that the built app leaves on OPFS: the pool with its headers and its log, a file and a snapshot. */
export async function captureStorage() {
  const [device, host] = [await Device.create(), await startHost()];
  try {
    await device.launch();
    const page = await openApp(device, host.url);
    const { name } = await api(page, "POST", "memos", { content: "In the database" });
    await store(page, { name: "kept.txt", mimeType: "text/plain", buffer: Buffer.from("kept bytes") }, name);
    // Restoring takes a snapshot, and ends the worker.
    const restarted = page.waitForEvent("worker");
    await page.evaluate(async () => {
      await fetch("api/v1/database:restore", { method: "POST", body: await (await fetch("api/v1/database")).blob() });
    });
    await restarted;
    await device.closeTabs();
    await api(await openApp(device, host.url), "POST", "memos", { content: "Only in the log" });
    await device.closeTabs();
    const blank = await device.open(`${host.origin}/blank`);
    if (!(await poolHashes(blank))["/satchel.db-wal"]) throw new Error("The log is empty.");
    const files = await blank.evaluate(readEveryFile);
    return zipSync(Object.fromEntries(files.map(([path, text]) => [path, Buffer.from(text, "base64")])), { level: 9 });
  } finally {
    await device.dispose();
    await host.stop();
  }
}

async function readEveryFile() {
  const files = [];
  async function visit(folder, path) {
    for await (const [name, handle] of folder) {
      if (handle.kind === "directory") await visit(handle, `${path}${name}/`);
      else files.push([path + name, (await (await handle.getFile()).bytes()).toBase64()]);
    }
  }
  await visit(await navigator.storage.getDirectory(), "");
  return files;
}

/** Puts what `captureStorage` gave on the OPFS of the page's origin. */
export const plantStorage = (page, zip) =>
  page.evaluate(
    async (files) => {
      for (const [path, text] of files) {
        const names = path.split("/");
        let folder = await navigator.storage.getDirectory();
        for (const name of names.slice(0, -1)) folder = await folder.getDirectoryHandle(name, { create: true });
        const writer = await (await folder.getFileHandle(names.at(-1), { create: true })).createWritable();
        await writer.write(Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0)));
        await writer.close();
      }
    },
    Object.entries(unzipSync(zip)).map(([path, bytes]) => [path, Buffer.from(bytes).toString("base64")]),
  );
