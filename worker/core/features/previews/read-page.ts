import { Parser } from "htmlparser2";
import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { LinkPreview } from "../../../contract/previews.ts";
import { fromUtf8 } from "../../kernel/bytes/utf8.ts";
import { download } from "../../kernel/http/download.ts";
import type { Server } from "../../kernel/platform/platform.ts";

const MAX_BYTES = 512 * 1024;

export async function readPage(server: Server, address: string): Promise<LinkPreview> {
  const { url, status, type, bytes } = await download(server, address, MAX_BYTES, { headers: { Accept: "text/html" } });
  if (status !== 200)
    throw new ApiError("invalid", message("preview.bad-status", "The page answered with status {status}.", { status }));
  if (!/html/i.test(type))
    throw new ApiError("invalid", message("preview.not-a-page", "This address is not that of a web page."));
  const found = metadataOf(decode(bytes, type));
  const first = (limit: number, ...keys: string[]) =>
    (keys.map((key) => found.get(key)?.replace(/\s+/g, " ").trim()).find(Boolean) ?? "").slice(0, limit).toWellFormed();
  const image = first(2000, "og:image", "twitter:image");
  const imageUrl = image && URL.canParse(image, url) ? new URL(image, url).href : "";
  return {
    url: address,
    title: first(300, "og:title", "twitter:title", "title"),
    description: first(1000, "og:description", "twitter:description", "description"),
    image: /^https?:/.test(imageUrl) ? imageUrl : "",
  };
}

/** By its byte order mark, its header or its meta tag, as a browser does. */
function decode(bytes: Uint8Array, type: string): string {
  const head = new TextDecoder("latin1").decode(bytes.subarray(0, 2048));
  const marked = head.startsWith("ÿþ")
    ? "utf-16le"
    : head.startsWith("þÿ")
      ? "utf-16be"
      : head.startsWith("ï»¿") && "utf-8";
  try {
    return new TextDecoder(marked || (/charset\s*=\s*["']?([\w-]+)/i.exec(`${type} ${head}`)?.[1] ?? "utf-8")).decode(
      bytes,
    );
  } catch {
    return fromUtf8(bytes);
  }
}

/** The first of each kind counts: a drawing further down has a title too. */
function metadataOf(html: string): Map<string, string> {
  const found = new Map<string, string>();
  let title: string | undefined;
  const keep = (key: string, value = "") => found.has(key) || found.set(key, value);
  new Parser({
    onopentag(tag, { property, name, content }) {
      if (tag === "meta") keep((property ?? name ?? "").toLowerCase(), content);
      title = tag === "title" ? "" : undefined;
    },
    ontext(text) {
      if (title !== undefined) title += text;
    },
    onclosetag: (tag) => tag === "title" && keep("title", title),
  }).end(html);
  return found;
}
