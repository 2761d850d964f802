import { expose, transfer } from "comlink";
import type { BodyStream, PackedResponse } from "../contract/channel.ts";

/** A stream that nobody has read for this long has lost its service worker. */
const ABANDONED_AFTER = 30 * 60 * 1000;

export async function packResponse(response: Response): Promise<PackedResponse> {
  const { status, headers } = response;
  const head = { status, headers: [...headers] };
  const isDownload = headers.has("Content-Disposition");
  // A Blob crosses the channel as a reference to its file, however large that is. One that is made here may go to the disk.
  const mayBeStored = headers.get("Cache-Control") !== "no-store";
  if (isDownload && headers.has("Content-Length") && mayBeStored) return { ...head, body: await response.blob() };
  const body = isDownload && response.body ? portTo(response.body) : await response.arrayBuffer();
  return transfer({ ...head, body }, [body]);
}

function portTo(stream: ReadableStream<Uint8Array>): MessagePort {
  const reader = stream.getReader();
  const { port1, port2 } = new MessageChannel();
  let isAbandoned = false;
  async function giveUp(): Promise<void> {
    isAbandoned = true;
    await reader.cancel().catch(() => {});
  }
  let timer = setTimeout(giveUp, ABANDONED_AFTER);
  const body: BodyStream = {
    async read() {
      clearTimeout(timer);
      // A cancelled stream reads as one that has ended, which would pass a part for the whole.
      if (isAbandoned) throw new Error("The download was left waiting for too long.");
      const { value } = await reader.read();
      if (value) timer = setTimeout(giveUp, ABANDONED_AFTER);
      return value && transfer(value, [value.buffer]);
    },
    cancel: giveUp,
  };
  expose(body, port1);
  return port2;
}
