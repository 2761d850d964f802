import { encodeFilename } from "../../../contract/files.ts";
import { slices } from "../../../contract/slices.ts";

/** Types that a browser shows without running anything. A `+` is left out: it marks XML. */
const INERT = /^(image\/(png|apng|jpeg|gif|webp|avif|bmp|heic|heif)|(audio|video)\/[\w.-]+|application\/pdf)$/;
/** An `<img>` needs an SVG's true type, and runs no script in it. */
const KEEPS_TYPE = /^(image\/svg\+xml|text\/(plain|csv|markdown)|application\/(json|zip))$/;
/** Should a download be shown after all, it gets an origin of its own and no script. */
const SANDBOX = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/** Bytes to be sent in place of those at an offset. A number stands for so many zeros. */
export type Patch = [at: number, bytes: number[] | number];

export interface FileInfo {
  type: string;
  filename: string;
  etag: string;
  download?: boolean;
  patches?: Patch[];
  /** No cache may keep it. */
  isSecret?: boolean;
}

/** With these, a file that a user supplied cannot act in the app's origin. */
export function fileHeaders({ type, filename, etag, download, isSecret }: FileInfo): Headers {
  const isInert = INERT.test(type);
  const headers = new Headers({
    "Content-Type": isInert || KEEPS_TYPE.test(type) ? type : "application/octet-stream",
    "Content-Disposition": disposition(isInert && !download ? "inline" : "attachment", filename),
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": isSecret ? "no-store" : "private, no-cache",
    "Accept-Ranges": "bytes",
    ETag: `"${etag}"`,
  });
  if (!isInert) headers.set("Content-Security-Policy", SANDBOX);
  return headers;
}

export function sendFile(request: Request, content: Blob, file: FileInfo): Response {
  const reply = planReply(request, content.size, file);
  if (reply instanceof Response) return reply;
  const body = reply.end - reply.start < content.size ? content.slice(reply.start, reply.end) : content;
  return new Response(file.patches?.length ? streamOf(patched(body, reply.start, file.patches)) : body, reply.init);
}

/** Which bytes of a file a request is to get, or the reply if it gets none. */
export function planReply(request: Request, size: number, file: FileInfo) {
  const headers = fileHeaders(file);
  const tag = `"${file.etag}"`;
  if (request.headers.get("If-None-Match")?.includes(tag)) return new Response(null, { status: 304, headers });

  const isSameFile = (request.headers.get("If-Range") ?? tag) === tag;
  const range = isSameFile ? readRange(request.headers.get("Range"), size) : undefined;
  if (range && range.start >= range.end) {
    headers.set("Content-Range", `bytes */${size}`);
    return new Response(null, { status: 416, headers });
  }
  const { start, end } = range ?? { start: 0, end: size };
  if (range) headers.set("Content-Range", `bytes ${start}-${end - 1}/${size}`);
  headers.set("Content-Length", String(end - start));
  return { start, end, init: { status: range ? 206 : 200, headers } };
}

async function* patched(part: Blob, offset: number, patches: Patch[]): AsyncGenerator<Uint8Array> {
  for await (const slice of slices(part)) {
    const chunk = slice.slice();
    for (const [at, bytes] of patches) {
      const isZeros = typeof bytes === "number";
      const length = isZeros ? bytes : bytes.length;
      const from = Math.max(0, at - offset);
      const to = Math.min(chunk.length, at - offset + length);
      for (let index = from; index < to; index++) chunk[index] = isZeros ? 0 : (bytes[index + offset - at] ?? 0);
    }
    offset += chunk.length;
    yield chunk;
  }
}

/** Answers with a file that is made as it is read. It has no length, by which a host knows to stream it. */
export function sendStream(chunks: AsyncIterable<Uint8Array>, type: string, filename: string): Response {
  const headers = {
    "Content-Type": type,
    "Content-Disposition": disposition("attachment", filename),
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
  };
  return new Response(streamOf(chunks), { headers });
}

export function streamOf(chunks: AsyncIterable<Uint8Array>): ReadableStream<Uint8Array> {
  const source = chunks[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await source.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    async cancel() {
      await source.return?.();
    },
  });
}

function disposition(kind: string, filename: string): string {
  return `${kind}; filename="${filename.replace(/[^\w .()-]/g, "_")}"; filename*=UTF-8''${encodeFilename(filename)}`;
}

/** A header that is malformed, or asks for several ranges, is ignored, as HTTP allows. */
function readRange(header: string | null, size: number): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(header?.trim() ?? "") ?? [];
  if (!first) return last ? { start: Math.max(0, size - Number(last)), end: size } : undefined;
  if (last && Number(last) < Number(first)) return undefined;
  return { start: Number(first), end: last ? Math.min(Number(last) + 1, size) : size };
}
