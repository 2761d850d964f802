#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { version } from "../package.json" with { type: "json" };
import { createStaticServer } from "./static-server.ts";

const DEFAULT_PORT = 5230;

const HELP = `Usage: satchel [--port PORT]

Serves the Satchel app on this computer. Notes are kept by the browser, under the
address you open, so use the same port every time.

Options:
  -p, --port PORT  Port to listen on (default: ${DEFAULT_PORT})
  -v, --version    Print the version
  -h, --help       Print this help`;

const options = readOptions();
if (options.help) console.log(HELP);
else if (options.version) console.log(version);
else serve(readPort(options.port));

function serve(port: number): void {
  const server = createStaticServer(fileURLToPath(new URL("../dist", import.meta.url)));
  server.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EADDRINUSE") fail(`cannot listen on port ${port}: ${error.message}`, 1);
    fail(
      `port ${port} is already in use. If Satchel is running there, open http://localhost:${port}/.\n` +
        "No other port is tried, because the browser keeps separate notes for each port.",
      1,
    );
  });
  server.listen(port, "127.0.0.1", () => console.log(`Satchel is at http://localhost:${port}/`));
}

function readOptions() {
  try {
    return parseArgs({
      options: {
        port: { type: "string", short: "p", default: String(DEFAULT_PORT) },
        version: { type: "boolean", short: "v" },
        help: { type: "boolean", short: "h" },
      },
    }).values;
  } catch (error) {
    fail(`${error instanceof Error ? error.message : error}\nSee satchel --help.`, 2);
  }
}

function readPort(text: string): number {
  const port = /^\d+$/.test(text) ? Number(text) : 0;
  if (port < 1 || port > 65535) fail(`--port must be a number from 1 to 65535, not "${text}".`, 2);
  return port;
}

function fail(message: string, exitCode: number): never {
  console.error(`satchel: ${message}`);
  process.exit(exitCode);
}
