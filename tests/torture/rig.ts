import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { api, readyOffline } from "../e2e/support/fixtures.ts";
import { run, spawnServer } from "../server/support/command.ts";
import { startFlakyBucket } from "../server/support/flaky-bucket.ts";
import { buildNextRelease } from "./next-release.ts";

const TABS = 3;

/** A device with three tabs, linked to a server. */
export async function startRig(device, host) {
  const directory = await mkdtemp(join(tmpdir(), "satchel-torture-"));
  const nextRelease = await buildNextRelease(join(directory, "next"));
  const data = join(directory, "data");
  const bucket = await startFlakyBucket();
  const serve = (port) => spawnServer(["--data", data, "--port", port, "--allow-address", "127.0.0.1"]);
  let server = await serve("0");
  const { token } = await (await server.signUp("ann")).post("users/ann/personalAccessTokens", { expiresInDays: 0 });

  const rig = {
    ...{ device, host, nextRelease, tabs: [], client: server.withToken(token) },
    data,
    bucket,
    /** The hashes of the files that have been damaged on one side. */
    damaged: new Set(),
    backUp: () => run(["backup", join(directory, "backup"), "--data", data]),
    sendToServer: (...request) => rig.client.send(...request),
    async sendFromTab(index, method, path, body) {
      await rig.lull;
      const isBytes = body instanceof Uint8Array;
      const sent = isBytes ? Buffer.from(body).toString("base64") : JSON.stringify(body);
      return rig.tabs[index].evaluate(fetchInPage, [method, path, sent, isBytes]);
    },
    async openMissingTabs() {
      for (let index = 0; index < TABS; index++) {
        if (rig.tabs[index]?.isClosed() === false) continue;
        const tab = await device.open(host.url);
        await tab.getByRole("main").waitFor({ timeout: 90_000 });
        rig.tabs[index] = tab;
      }
    },
    async killServer(whileDown) {
      await server.stop("SIGKILL");
      whileDown?.();
      server = await serve(new URL(server.origin).port);
    },
    async stop() {
      await server.stop();
      bucket.stop();
      await rm(directory, { recursive: true });
    },
  };
  await rig.openMissingTabs();
  await readyOffline(rig.tabs[0]);
  await api(rig.tabs[0], "POST", "sync:link", { serverUrl: server.origin, token });
  return rig;
}

async function fetchInPage([method, path, sent, isBytes]) {
  // Until a page that is loading has its service worker, the request would go to the host.
  if (!navigator.serviceWorker.controller) return { status: 499, json: {} };
  const body = isBytes ? new Blob([Uint8Array.fromBase64(sent)], { type: "application/octet-stream" }) : sent;
  const headers = { "Idempotency-Key": crypto.randomUUID() };
  const response = await fetch(`api/v1/${path}`, { method, headers, body });
  return { status: response.status, json: await response.json() };
}
