import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createServer } from "node:http";
import sirv from "sirv";

/** Tests share a browser. A port of its own gives each an origin with nothing stored. */
const usedPorts = new Set();

/** The address of a built file, by all of it that comes before the hash. */
export function builtFile(start, extension = ".js") {
  const paths = readdirSync("dist", { recursive: true }).map((path) => `/${path.replaceAll("\\", "/")}`);
  return paths.find((path) => path.startsWith(`${start}-`) && path.endsWith(extension));
}

/** A plain static host on loopback: no special headers, no fallback page. It logs what it is asked for. */
export async function startHost({ directory = "dist", base = "/" } = {}) {
  const requests = [];
  const overrides = new Map();
  let files = sirv(directory, { dev: true });
  let held = { pattern: /^$/ };
  const server = createServer(async (request, response) => {
    requests.push(request.url);
    if (held.pattern.test(request.url)) await held.until;
    const override = overrides.get(request.url);
    if (override?.movedTo) return response.writeHead(308, { Location: override.movedTo }).end();
    if (override) return response.writeHead(200, { "Content-Type": override.type }).end(override.body);
    if (!request.url.startsWith(base)) return response.writeHead(404).end();
    request.url = request.url.slice(base.length - 1);
    files(request, response);
  });
  do {
    if (server.listening) await new Promise((resolve) => server.close(resolve));
    await once(server.listen(0, "127.0.0.1"), "listening");
  } while (usedPorts.has(server.address().port));
  usedPorts.add(server.address().port);
  const origin = `http://localhost:${server.address().port}`;
  overrides.set("/blank", { type: "text/html", body: "<!doctype html><title>Blank</title>" });
  return {
    origin,
    url: origin + base,
    requests,
    overrides,
    /** Delays the answers for some addresses until the result is called. */
    hold(pattern) {
      const gate = new AbortController();
      held = { pattern, until: once(gate.signal, "abort") };
      return () => gate.abort();
    },
    deploy(nextDirectory) {
      files = sirv(nextDirectory, { dev: true });
    },
    async stop() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
