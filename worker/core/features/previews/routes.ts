import { loaded } from "../../../contract/loaded.ts";
import type { LinkPreview } from "../../../contract/previews.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import type { Server } from "../../kernel/platform/platform.ts";
import { authOf } from "../auth/auth.ts";

const KEEP_MILLISECONDS = 24 * 60 * 60 * 1000;
const KEPT = 1000;
/** Pages that are fetched for one caller within ten minutes. */
const MAX_FETCHES = 300;

export function previewRoutes(server: Server) {
  const kept = new Map<string, { preview: Promise<LinkPreview>; time: number }>();

  function previewOf(call: Call<"">, url: string): Promise<LinkPreview> {
    const { actor, address, platform } = call;
    const auth = authOf(call);
    const known = kept.get(url);
    if (known && platform.now() - known.time < KEEP_MILLISECONDS) return known.preview;
    auth.throttle.attempt([[`preview ${actor.id || address}`, MAX_FETCHES]]);
    const preview = loaded(import("./read-page.ts")).then(({ readPage }) => readPage(server, url));
    if (kept.size >= KEPT) kept.delete(kept.keys().next().value ?? "");
    kept.set(url, { preview, time: platform.now() });
    preview.catch(() => kept.delete(url));
    return preview;
  }

  return [
    route("GET memos/-/linkMetadata", (call) => previewOf(call, call.query.url)),
    route("POST memos/-/linkMetadata:batchGet", async (call) => ({
      linkMetadata: await Promise.all(call.body.urls.map(async (url) => previewOf(call, url))),
    })),
  ];
}
