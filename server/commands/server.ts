import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { keepDoingChores } from "../../worker/browser/chores.ts";
import { setupNotice } from "../../worker/core/features/auth/setup-code.ts";
import { hasCode } from "../disk/durable.ts";
import { type HostOptions, openHost } from "../host.ts";
import { createHttpServer, type HttpOptions } from "../http/server.ts";
import { startThread } from "../threads.ts";

const DELIVERY_INTERVAL = 2000;
const REMOVAL_INTERVAL = 10 * 60 * 1000;
/** Docker waits ten seconds before it kills. */
const DRAIN_MILLISECONDS = 8000;

interface ServerOptions extends HostOptions, HttpOptions {
  host: string;
  port: number;
  parserScript: URL;
  rendererScript: URL;
}

export async function runServer(options: ServerOptions): Promise<string> {
  const openParser = async () => startThread(options.parserScript);
  const host = await openHost({ ...options, platform: { openParser } });
  const server = createHttpServer(host, { ...options, openRenderer: async () => startThread(options.rendererScript) });
  try {
    await once(server.listen(options.port, options.host), "listening");
  } catch (error) {
    host.close();
    throw hasCode(error, "EADDRINUSE")
      ? new Error(`port ${options.port} is already in use. Pick another with --port.`)
      : error;
  }

  keepDoingChores(host.app);
  const deliver = () => host.app.deliver().catch((error) => console.warn("Webhooks are postponed:", error));
  setInterval(deliver, DELIVERY_INTERVAL);
  host.app.subscribe(() => void setImmediate(deliver));
  const retryRemovals = () =>
    host.files
      .retryRemovals()
      .catch((error) => console.warn("Removing files from S3 is postponed:", error))
      .finally(() => setTimeout(retryRemovals, REMOVAL_INTERVAL));
  retryRemovals();
  // A log that nobody reads any more is no reason to stop serving.
  process.stdout.on("error", () => {});

  async function stop(): Promise<never> {
    host.beginClosing();
    setInterval(() => server.closeIdleConnections(), 50);
    await Promise.race([new Promise((resolve) => server.close(resolve)), sleep(DRAIN_MILLISECONDS)]);
    host.close();
    console.log("Stopped.");
    process.exit(0);
  }
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, stop);

  const { address, family, port } = server.address() as AddressInfo;
  const started = `Satchel server is at http://${family === "IPv6" ? `[${address}]` : address}:${port}/ with its data in ${options.data}`;
  const notice = setupNotice(host.app.services);
  return notice ? `${started}\n${notice}` : started;
}
