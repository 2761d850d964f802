import { mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { api } from "../../e2e/support/fixtures.ts";
import { spawnServer } from "../../server/support/command.ts";
import { CACHE } from "./library.ts";

/** Gives a server with one account, and a way to link a page to it. */
export async function startServer(running) {
  // The system's temporary folder may be in memory, where a commit costs nothing.
  const data = await mkdtemp(join(CACHE, "sync-"));
  const server = await spawnServer(["--data", data]);
  running.push(() => server.stop().then(() => rm(data, { recursive: true })));
  const account = await server.signUp("ana");
  const { token } = await account.post("users/ana/personalAccessTokens", {});
  return { account, link: (page) => api(page, "POST", "sync:link", { serverUrl: server.origin, token }) };
}
