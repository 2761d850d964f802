/** A call takes only so many arguments. */
const AT_ONCE = 8192;

export function toBase64(bytes: Uint8Array): string {
  let binary = "";
  for (let at = 0; at < bytes.length; at += AT_ONCE)
    binary += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + AT_ONCE));
  return btoa(binary);
}

/** Either alphabet, with or without padding, as protobuf's JSON allows. Gives nothing if it is not base64. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> | undefined {
  let binary: string;
  try {
    binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  } catch {
    return undefined;
  }
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}
