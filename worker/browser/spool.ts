import type { Platform } from "../core/kernel/platform/platform.ts";

/** A browser keeps a large Blob on disk by itself. */
export const spool: Platform["spool"] = async (request, maxBytes) => {
  if (Number(request.headers.get("Content-Length")) > maxBytes) return undefined;
  const content = await request.blob();
  return content.size > maxBytes ? undefined : { content, discard: async () => {} };
};
