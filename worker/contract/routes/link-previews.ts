import { z } from "zod";
import { LinkPreview } from "../previews.ts";
import { WebAddress } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const LINK_PREVIEW_ROUTES = {
  "GET memos/-/linkMetadata": {
    description: "Returns the preview of a web page. It is made from the page's first 512 kB, and kept for a day.",
    only: "server",
    access: "reader",
    query: z.object({ url: WebAddress }),
    reply: LinkPreview,
  },
  "POST memos/-/linkMetadata:batchGet": {
    description: "Returns the previews of up to 10 web pages.",
    only: "server",
    access: "reader",
    body: z.object({ urls: z.array(WebAddress).max(10) }),
    reply: z.object({ linkMetadata: z.array(LinkPreview) }),
  },
} satisfies RouteTable;
