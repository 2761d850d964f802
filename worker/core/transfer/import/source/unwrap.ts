import { Gunzip } from "fflate";
import { message } from "../../../../contract/message.ts";
import { refusal } from "./source.ts";

/** What is packed as a whole has to be unpacked to a file before its parts can be read. */

/** Deflate packs up to a thousand to one, so this much input gives at most 16 MB. */
export const INFLATE_BYTES = 16 * 1024;
/** Text packs about four to one. Past both of these limits, an archive is built to exhaust the device. */
export const BOMB = { bytes: 100e6, ratio: 100 };

export const isBomb = (size: number, packedSize: number) => size > BOMB.bytes && size > BOMB.ratio * packedSize;

/** @throws ApiError */
export async function* gunzip(packed: AsyncIterable<Uint8Array>, packedSize: number): AsyncGenerator<Uint8Array> {
  const output: Uint8Array[] = [];
  let size = 0;
  const inflater = new Gunzip((bytes) => {
    size += bytes.length;
    output.push(bytes);
  });
  function push(bytes: Uint8Array, isLast = false): void {
    try {
      inflater.push(bytes, isLast);
    } catch {
      throw refusal(message("gzip.damaged", "This gzip archive is cut short or damaged. Download or pack it again."));
    }
    if (isBomb(size, packedSize)) {
      throw refusal(
        message(
          "gzip.bomb",
          "This archive unpacks to over 100 times its size, as a decompression bomb does. If you trust it, unpack it and import the folder.",
        ),
      );
    }
  }
  for await (const chunk of packed) {
    for (let at = 0; at < chunk.length; at += INFLATE_BYTES) {
      push(chunk.slice(at, at + INFLATE_BYTES));
      yield* output.splice(0);
    }
  }
  push(new Uint8Array(), true);
  yield* output;
}
