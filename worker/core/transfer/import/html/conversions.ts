import { loaded } from "../../../../contract/loaded.ts";
import type { NoteParts } from "./evernote-page.ts";

/** From HTML to Markdown, for the text thread. */
export const CONVERSIONS = {
  async convertPage(html: string, title?: string) {
    return (await loaded(import("./page.ts"))).convertPage(html, title);
  },
  async convertEvernotePage(html: string, parts: NoteParts) {
    return (await loaded(import("./evernote-page.ts"))).convertEvernotePage(html, parts);
  },
  async convertTriliumPage(html: string, title: string) {
    return (await loaded(import("./trilium-page.ts"))).convertTriliumPage(html, title);
  },
};
