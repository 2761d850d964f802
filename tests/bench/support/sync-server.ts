import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { api } from "../../e2e/support/fixtures.ts";
import { run, spawnServer } from "../../server/support/command.ts";
import { CACHE } from "./library.ts";

/** `running` is given a way to stop it. `bytes` is its database, if it is not to be empty. */
export async function spawnOnDisk(running, bytes) {
  await mkdir(CACHE, { recursive: true });
  // The system's temporary folder may be in memory, where a commit costs nothing.
  const data = await mkdtemp(join(CACHE, "sync-"));
  if (bytes) {
    await writeFile(join(data, "satchel.db"), bytes, { flush: true });
    // A database that is put into a new folder counts as a restored one otherwise.
    await run(["moved", "--data", data]);
  }
  const server = await spawnServer(["--data", data]);
  running.push(() => server.stop().then(() => rm(data, { recursive: true })));
  return server;
}

/** Gives a server with one account, and a way to link a page to it. */
export async function startServer(running) {
  const server = await spawnOnDisk(running);
  const account = await server.signUp("ana");
  const { token } = await account.post("users/ana/personalAccessTokens", {});
  return { account, link: (page) => api(page, "POST", "sync:link", { serverUrl: server.origin, token }) };
}
