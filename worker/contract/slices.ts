import { MessageError } from "./errors.ts";
import { message } from "./message.ts";
import { pause } from "./pause.ts";

const SLICE_BYTES = 4 * 1024 * 1024;
const BETWEEN_SLICES = 2;

/**
 * Reads a Blob piece by piece. Where the browser allows it, every piece lies in the same buffer, and is good only
 * until the next is asked for: a new buffer for each would pile up a hundred megabytes between collections.
 */
export async function* slices(blob: Blob): AsyncGenerator<Uint8Array> {
  let done = 0;
  const counted = (piece: Uint8Array) => {
    done += piece.length;
    return piece;
  };
  const reader = blob.size > SLICE_BYTES ? bufferReader(blob) : undefined;
  try {
    for (let buffer = reader && new ArrayBuffer(SLICE_BYTES); buffer && done < blob.size; ) {
      const read = await reader?.read(new Uint8Array(buffer));
      if (!read || read.done) break;
      buffer = read.value.buffer;
      const slice = Math.floor(done / SLICE_BYTES);
      yield counted(read.value);
      // A stream that has bytes ready never ends the task, so requests would wait for the whole file.
      if (Math.floor(done / SLICE_BYTES) > slice) await pause(BETWEEN_SLICES);
    }
  } finally {
    await reader?.cancel();
  }
  // This also finishes what a stream left out, as one can on Android.
  while (done < blob.size) {
    const piece = new Uint8Array(await blob.slice(done, done + SLICE_BYTES).arrayBuffer());
    if (piece.length === 0) {
      throw new MessageError(
        message("file.ended-early", "The file ended early. It may have been changed while it was read."),
      );
    }
    yield counted(piece);
  }
}

function bufferReader(blob: Blob): ReadableStreamBYOBReader | undefined {
  try {
    return blob.stream().getReader({ mode: "byob" });
  } catch {
    return undefined;
  }
}
