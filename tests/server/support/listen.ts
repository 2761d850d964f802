import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** Another party's server, on loopback. It keeps what it was sent. */
export async function listen(answer, address = "127.0.0.1") {
  const received = [];
  const server = createServer(async (request, response) => {
    received.push({ url: request.url, headers: request.headers, body: await text(request) });
    answer(request, response);
  });
  await once(server.listen(0, address), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const { port } = server.address();
  return { received, port, url: `http://${address}:${port}` };
}
