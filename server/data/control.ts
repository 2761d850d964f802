import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { messageOf } from "../../worker/contract/errors.ts";

/** What `satchel backup` and `satchel reset-password` need of whoever has the database open. */
export interface Controls {
  /** Removes no attachment's file until the result is called. Saving goes on. */
  hold(): () => void;
  resetPassword(request: { username?: string; password: string }): Promise<string>;
}

/** Listens on loopback, for those who can read the secret in the lock file. Until `serve` is called, it only says that it lives. */
export async function startControl() {
  const secret = randomUUID();
  let controls: Controls | undefined;

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    if (request.headers.authorization !== secret) return response.writeHead(403).end();
    if (request.url === "/alive") return response.writeHead(204).end();
    if (!controls)
      return response.writeHead(503).end("Another satchel command is using the data directory. Try again shortly.");
    if (request.url === "/reset-password")
      return response.end(await controls.resetPassword(JSON.parse(await text(request))));
    // The hold ends with the connection, so a backup that crashes leaves none behind.
    response.on("close", controls.hold());
    const keepAlive = setInterval(() => response.write("\n"), 30_000);
    response.on("close", () => clearInterval(keepAlive));
    return response.write("\n");
  }

  const server = createServer((request, response) =>
    answer(request, response).catch((error) => response.writeHead(500).end(messageOf(error))),
  );
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return {
    secret,
    port: (server.address() as AddressInfo).port,
    serve(given: Controls): void {
      controls = given;
    },
    close(): void {
      server.close().closeAllConnections();
    },
  };
}
