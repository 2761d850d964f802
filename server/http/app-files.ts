import type { RequestListener } from "node:http";
import sirv from "sirv";
import { hashLinkFor } from "../../worker/contract/links.ts";

export function appFiles(directory: string): RequestListener {
  const files = sirv(directory, {
    etag: true,
    setHeaders(response, path) {
      const isFingerprinted = path.startsWith("/assets/");
      response.setHeader("Cache-Control", isFingerprinted ? "public, max-age=31536000, immutable" : "no-cache");
      response.setHeader("X-Content-Type-Options", "nosniff");
    },
  });
  return (request, response) =>
    files(request, response, () => {
      const link = hashLinkFor((request.url ?? "/").slice(1));
      if (link) response.writeHead(302, { Location: `/${link}` }).end();
      else response.writeHead(404, { "Content-Type": "text/plain" }).end("Not found\n");
    });
}
