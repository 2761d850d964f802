const HEAD_BYTES = 512;
const SEGMENT_INFO = "\x15\x49\xa9\x66";
const DURATION = "\x44\x89";
/** A size that fits in one byte has this bit set. 0xff stands for an unknown one. */
const SHORT_SIZE = 0x80;

/**
 * A WebM that is written as a stream does not say how long it is, so a player cannot show that, or seek.
 * This adds the length, in milliseconds. Any other file is returned as it is.
 */
export async function withDuration(media: Blob, duration: number): Promise<Blob> {
  if (!media.type.includes("webm")) return media;
  const head = String.fromCharCode(...new Uint8Array(await media.slice(0, HEAD_BYTES).arrayBuffer()));
  const start = head.indexOf(SEGMENT_INFO);
  const sizeAt = start + SEGMENT_INFO.length;
  const size = head.charCodeAt(sizeAt) - SHORT_SIZE;
  const field = new Uint8Array([0, 0x44, 0x89, SHORT_SIZE + 8, ...new Uint8Array(8)]);
  const grown = SHORT_SIZE + size + field.length - 1;
  if (start < 0 || !(size >= 0 && grown < 0xff) || head.slice(sizeAt, sizeAt + size).includes(DURATION)) return media;
  // The first byte takes the place of the old size.
  field[0] = grown;
  new DataView(field.buffer).setFloat64(4, duration);
  return new Blob([media.slice(0, sizeAt), field, media.slice(sizeAt + 1)], { type: media.type });
}
