import { signal } from "@preact/signals";

/** How a server's page becomes a linked device, across the reload between the two. */

/** Set on a server's page whose browser can keep notes. It reloads the page as a device, or throws. */
export const becomeDevice = signal<() => Promise<void>>();

/** In `sessionStorage`: the access token with which that device links itself. */
export const LINK_TOKEN = "satchel:link-token";

/** How the keys of a server's drafts begin. In `localStorage` they wait for the notes that they belong to. */
export const SERVER_DRAFT = /^satchel@\d+(?=:)/;
