import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { fromUtf8 } from "../../kernel/bytes/utf8.ts";
import { readUpTo } from "../../kernel/http/input.ts";

/** A message is JSON, and gzipped if it is long. That is said by its type, which no proxy or browser acts on. */

const GZIP = "application/gzip";
const WORTH_COMPRESSING = 2000;
/** Room for a full batch and then a note on each of whose bytes JSON spends six. */
const MAX_MESSAGE_BYTES = 64 * 1024 * 1024;

export async function encode(
  message: object,
): Promise<{ body: string | ArrayBuffer; headers: Record<string, string> }> {
  const json = JSON.stringify(message);
  if (json.length < WORTH_COMPRESSING) return { body: json, headers: { "Content-Type": "application/json" } };
  const body = await new Response(new Blob([json]).stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer();
  return { body, headers: { "Content-Type": GZIP } };
}

/** @throws ApiError if it is too long, and another error if it is cut short or damaged. */
export async function decode(received: Request | Response): Promise<unknown> {
  const isCompressed = received.headers.get("Content-Type") === GZIP;
  const plain = isCompressed ? new Response(received.body?.pipeThrough(new DecompressionStream("gzip"))) : received;
  const bytes = await readUpTo(plain, MAX_MESSAGE_BYTES + 1);
  if (bytes.length <= MAX_MESSAGE_BYTES) return JSON.parse(fromUtf8(bytes));
  plain.body?.cancel().catch(() => {});
  throw new ApiError(
    "invalid",
    message("sync.message-too-large", "The message is too large: it may have 64 MB when unpacked."),
  );
}
