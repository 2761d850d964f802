import { instance } from "./session.ts";

/** An address for other people and programs, who cannot reach a linked device but can reach its server. */
export function serverAddress(path = ""): string {
  const base = instance.value?.instanceUrl.replace(/([^/])$/, "$1/") || new URL("./", document.baseURI);
  return new URL(path, base).href;
}
