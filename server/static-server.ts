import { createServer, type Server } from "node:http";
import sirv from "sirv";
import { hashLinkFor } from "../worker/contract/links.ts";

/** Serves the built app. It holds no notes and answers no API call. */
export function createStaticServer(directory: string): Server {
  const files = sirv(directory, {
    etag: true,
    setHeaders(response, path) {
      const isFingerprinted = path.startsWith("/assets/");
      response.setHeader("Cache-Control", isFingerprinted ? "public, max-age=31536000, immutable" : "no-cache");
    },
  });
  return createServer((request, response) =>
    files(request, response, () => {
      const link = hashLinkFor((request.url ?? "/").slice(1));
      if (link) response.writeHead(302, { Location: `/${link}` }).end();
      else response.writeHead(404, { "Content-Type": "text/plain" }).end("Not found\n");
    }),
  );
}
