import { z } from "zod";
import { LinkPreview } from "../previews.ts";
import { WebAddress } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const LINK_PREVIEW_ROUTES = {
  "GET memos/-/linkMetadata": {
    only: "server",
    access: "reader",
    query: z.object({ url: WebAddress }),
    reply: LinkPreview,
  },
  "POST memos/-/linkMetadata:batchGet": {
    only: "server",
    access: "reader",
    body: z.object({ urls: z.array(WebAddress).max(10) }),
    reply: z.object({ linkMetadata: z.array(LinkPreview) }),
  },
} satisfies RouteTable;
