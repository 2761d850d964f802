import { signal } from "@preact/signals";
import { recall, shelf } from "../../../api/shelf.ts";

/** Where a map's tiles come from. This browser alone keeps it, so no note, import or sync can cause a request. */
export interface TileSource {
  template: string;
  attribution: string;
  /** The person has agreed to requests to this very source. */
  isAgreed: boolean;
}

const NAME = "map-tiles";

export const OPEN_STREET_MAP = {
  template: "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
  attribution: "© OpenStreetMap contributors",
  copyright: "https://www.openstreetmap.org/copyright",
};

/** The one host that a template names. It is nothing if the template is not a web address with `{z}`, `{x}` and `{y}`. */
export function hostOf(template: string): string | undefined {
  const isWhole = ["{z}", "{x}", "{y}"].every((part) => template.replace("{-y}", "{y}").includes(part));
  const hasOtherParts = /[{}\s]/.test(template.replace(/\{([zxyr]|-y)\}/g, ""));
  if (!isWhole || hasOtherParts || !/^https?:\/\/[^/\\{?#@]+\//i.test(template)) return undefined;
  return URL.canParse(template) ? new URL(template).host : undefined;
}

/** `{s}` spreads requests over several hosts, but agreement is for one. */
export const asTemplate = (typed: string) => typed.trim().replaceAll("{s}", "a");

function read(): TileSource {
  try {
    const { template, attribution, isAgreed } = JSON.parse(recall(NAME) ?? "");
    if (hostOf(template)) return { template, attribution: String(attribution), isAgreed: isAgreed === true };
  } catch {}
  return { template: OPEN_STREET_MAP.template, attribution: OPEN_STREET_MAP.attribution, isAgreed: false };
}

export const tileSource = signal(read());

export function setTileSource(source: TileSource): void {
  tileSource.value = source;
  shelf.keep(NAME, JSON.stringify(source));
}

// Agreement that is taken back in one tab ends in all.
window.addEventListener("storage", ({ key }) => {
  if (key === null || key.endsWith(NAME)) tileSource.value = read();
});
