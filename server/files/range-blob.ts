import { open } from "node:fs/promises";

type Read = (start: number, end: number) => Promise<Uint8Array<ArrayBuffer>>;

/**
 * A Blob whose bytes are fetched when they are asked for. Node's own `openAsBlob` stops at 4 GB, and knows only the disk.
 * It holds nothing open, so one that is never read needs no closing.
 */
export class RangeBlob extends Blob {
  readonly #read: Read;
  readonly #chunkBytes: number;

  constructor(size: number, read: Read, chunkBytes: number) {
    super([]);
    Object.defineProperty(this, "size", { value: size });
    this.#read = read;
    this.#chunkBytes = chunkBytes;
  }

  override slice(start = 0, end = this.size): Blob {
    const from = Math.min(start, this.size);
    const to = Math.min(end, this.size);
    return new RangeBlob(Math.max(0, to - from), (a, b) => this.#read(from + a, from + b), this.#chunkBytes);
  }

  override async arrayBuffer(): Promise<ArrayBuffer> {
    return this.size === 0 ? new ArrayBuffer(0) : (await this.#read(0, this.size)).buffer;
  }

  override stream(): ReadableStream<Uint8Array<ArrayBuffer>> {
    let at = 0;
    const pull = async (controller: ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>) => {
      const start = at;
      const end = Math.min(this.size, at + this.#chunkBytes);
      at = end;
      if (start < end) controller.enqueue(await this.#read(start, end));
      if (end === this.size) controller.close();
    };
    return new ReadableStream({ pull }, { highWaterMark: 0 });
  }
}

export function fileBlob(path: string, size: number): Blob {
  async function read(start: number, end: number) {
    const file = await open(path);
    const bytes = new Uint8Array(end - start);
    const { bytesRead } = await file.read(bytes, 0, bytes.length, start).finally(() => file.close());
    if (bytesRead < bytes.length) throw new Error("A stored file ended early.");
    return bytes;
  }
  return new RangeBlob(size, read, 512 * 1024);
}
