import { Note } from "../notes.ts";
import { Share, ShareInput, ShareList } from "../shares.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const SHARE_ROUTES = {
  "GET memos/{id}/shares": {
    description:
      "Lists a note's secret links. `openedThrough` lists the notes above it whose links open this one too, if " +
      "there are any.",
    only: "server",
    reply: ShareList,
  },
  "POST memos/{id}/shares": {
    description:
      "Creates a secret link to a note, which with `subtree` also opens the notes below it. The share's name ends " +
      "in its token, and its page is `/memos/shares/{token}`. Only the author can share a note, and a comment " +
      "cannot be shared.",
    only: "server",
    body: ShareInput,
    reply: Share,
  },
  "DELETE memos/{id}/shares/{token}": {
    description: "Revokes a secret link.",
    only: "server",
    reply: Empty,
  },
  "GET shares/{token}/memo": {
    description: "Returns the note of a secret link, without its relations. It is 404 once the link has ended.",
    only: "server",
    access: "anyone",
    reply: Note,
  },
  "GET shares/{token}": {
    description: "This is how Memos spelt `GET shares/{token}/memo` up to 0.29.",
    only: "server",
    access: "anyone",
    reply: Note,
  },
} satisfies RouteTable;
