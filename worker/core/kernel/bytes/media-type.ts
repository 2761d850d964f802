import { loaded } from "../../../contract/loaded.ts";

const MEDIA_TYPE = /^[\w.+-]{1,100}\/[\w.+-]{1,100}$/;
/** What clients send when they do not know. */
const VAGUE_TYPES = ["application/octet-stream", "application/x-www-form-urlencoded"];

export const isMediaType = (type: string) => MEDIA_TYPE.test(type);

export async function mediaTypeOf(filename: string, declared = ""): Promise<string> {
  const type = declared.replace(/;.*/s, "").trim().toLowerCase();
  if (isMediaType(type) && !VAGUE_TYPES.includes(type)) return type;
  return (await loaded(import("mime"))).default.getType(filename) ?? "application/octet-stream";
}
