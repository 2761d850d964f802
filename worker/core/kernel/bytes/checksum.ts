/** FNV-1a. It notices a change, and is no defence against someone who wants two inputs to agree. */
export function checksum(bytes: Uint8Array): number {
  let hash = 0x811c9dc5;
  // On megabytes, an iterator takes several times as long.
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ (bytes[at] ?? 0), 0x01000193);
  return hash >>> 0;
}
