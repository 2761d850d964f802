import { once } from "node:events";
import { createServer } from "node:http";
import { messageOf } from "../../worker/contract/errors.ts";
import { hasCode } from "../disk/durable.ts";
import { appFiles } from "../http/app-files.ts";

/** Serves the built app, which then runs on the device. It holds no notes and answers no API call. */
export async function serveApp(directory: string, port: number): Promise<string> {
  try {
    await once(createServer(appFiles(directory)).listen(port, "127.0.0.1"), "listening");
  } catch (error) {
    if (!hasCode(error, "EADDRINUSE")) throw new Error(`cannot listen on port ${port}: ${messageOf(error)}`);
    throw new Error(
      `port ${port} is already in use. If Satchel is running there, open http://localhost:${port}/.\n` +
        "No other port is tried, because the browser keeps separate notes for each port.",
    );
  }
  return `Satchel is at http://localhost:${port}/`;
}
