import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Hono } from "hono";
import { SERVER_MARK } from "../../worker/contract/channel.ts";
import type { Host } from "../host.ts";

const POLICY_TAG = /<meta http-equiv="Content-Security-Policy" content="([^"]*)" \/>/;

/** The two files of the built app that differ on a server. */
export function appPage({ files }: Host, directory: string): Hono {
  const read = (name: string) => readFileSync(join(directory, name), "utf8");
  return new Hono()
    .on("GET", ["/", "/index.html"], ({ html }) => {
      const page = read("index.html");
      const policy = POLICY_TAG.exec(page)?.[1];
      // A download starts in a frame, and may be sent on to a bucket.
      const frames = ["frame-src 'self'", ...files.origins()].join(" ");
      return html(
        page.replace(POLICY_TAG, `<meta name="${SERVER_MARK}" />`).replace(/<noscript>.*<\/noscript>/s, NO_SCRIPT),
        200,
        {
          "Content-Security-Policy": `${policy}; ${frames}; frame-ancestors 'none'`,
          "Cache-Control": "no-cache",
        },
      );
    })
    .get("/manifest.webmanifest", ({ json }) => {
      // Only a service worker can take what is shared.
      const { share_target, ...manifest } = JSON.parse(read("manifest.webmanifest"));
      return json(manifest, 200, { "Content-Type": "application/manifest+json", "Cache-Control": "no-cache" });
    })
    .get("/auth/callback", ({ req, redirect }) => redirect(`/#/callback${new URL(req.url).search}`));
}

const NO_SCRIPT =
  '<noscript>Signing in needs JavaScript. <a href="/explore">Public notes</a> can be read without it.</noscript>';
