import { Note } from "../notes.ts";
import { Share, ShareInput, ShareList } from "../shares.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const SHARE_ROUTES = {
  "GET memos/{id}/shares": {
    only: "server",
    reply: ShareList,
  },
  "POST memos/{id}/shares": {
    only: "server",
    body: ShareInput,
    reply: Share,
  },
  "DELETE memos/{id}/shares/{token}": {
    only: "server",
    reply: Empty,
  },
  "GET shares/{token}/memo": {
    only: "server",
    access: "anyone",
    reply: Note,
  },
  "GET shares/{token}": {
    only: "server",
    access: "anyone",
    reply: Note,
  },
} satisfies RouteTable;
