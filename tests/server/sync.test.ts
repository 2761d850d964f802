import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { startThread } from "../../server/threads.ts";
import { parseText } from "../../worker/core/kernel/text/parse-text.ts";
import { parseOn } from "../../worker/core/kernel/text/text-thread.ts";
import { PASSWORD } from "../api/support/client.ts";
import { startCore } from "../api/support/core.ts";
import { openDatabase } from "../api/support/database.ts";
import { temporaryFolder } from "../api/support/server.ts";
import { importFolder } from "../api/support/transfer.ts";
import { spawnServer } from "./support/command.ts";

test("a device's notes outlast a server that is killed after answering, and news ends its wait", async () => {
  const data = temporaryFolder();
  let server = await spawnServer(["--data", data]);
  onTestFinished(() => server.stop());
  await server.signUp("ana");
  const device = startCore({ database: openDatabase() });
  await importFolder(device, Object.fromEntries(Array.from({ length: 450 }, (_, n) => [`${n}.md`, `word${n} #many`])));
  const link = () => device.post("sync:link", { serverUrl: server.origin, username: "ana", password: PASSWORD });
  await link();
  expect(await device.post("sync:run")).toMatchObject({ state: "SYNCED", pendingCount: 0 });

  await server.stop("SIGKILL");
  expect((await device.post("sync:run")).state).toBe("OFFLINE");
  server = await spawnServer(["--data", data]);
  const account = await server.signIn("ana");
  expect([await account.tagCounts(), await account.search("word449")]).toEqual([{ many: 450 }, ["word449 #many"]]);

  await link();
  await device.post("sync:run");
  const wait = () => device.app.sync.waitForNews(new AbortController().signal);
  const waiting = wait();
  await account.create("news");
  expect(await waiting).toBe(true);
  const ben = await server.signUp("ben");
  await device.post("sync:run");
  const last = wait().catch(() => false);
  await ben.create("private, and so no news");
  expect([await server.stop(), await last]).toEqual([0, false]);
});

test("the built parser's thread gives what the core would", async () => {
  const parser = startThread(pathToFileURL("dist-server/parse-worker.js"));
  const texts = ["# One #tag [[Link]]", "- [ ] two"].map((content) => [{ type: "MARKDOWN", content }]);
  expect(await Promise.all(texts.map((batch) => parseOn(parser, batch)))).toEqual(
    texts.map((batch) => batch.map(parseText)),
  );
  parser.close();
  await expect(() => parseOn(startThread(pathToFileURL("dist-server/none.js")), texts[0])).rejects.toThrow(/has ended/);
});
