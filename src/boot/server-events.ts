import { pause } from "../../worker/contract/pause.ts";
import { apiUrl } from "../api/client.ts";
import { signedOut } from "../api/host.ts";
import { receiveChanges, refreshEverything } from "../api/live.ts";

const RETRY = { first: 500, longest: 30_000 };
/** The server speaks every 30 s, so a stream that is silent for longer has died unnoticed. */
const SILENCE = 70_000;

/**
 * Feeds the server's events to the query cache. Gives a function to call after a write, which refreshes the screen if no
 * event will. A hidden tab lets its stream go, because a browser has only six connections to a server.
 */
export function followEvents(send: (url: URL, init: RequestInit) => Promise<Response>): () => void {
  let isLive = false;
  let delay = RETRY.first;
  let stream = new AbortController();

  async function listen(): Promise<void> {
    const { body } = await send(apiUrl("GET sse", { query: { changes: true } }), { signal: stream.signal });
    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    for (let unfinished = ""; reader; ) {
      const watchdog = setTimeout(() => stream.abort(), SILENCE);
      const { done, value } = await reader.read().finally(() => clearTimeout(watchdog));
      if (done) return;
      const lines = (unfinished + value).split("\n");
      unfinished = lines.pop() ?? "";
      for (const line of lines.filter((line) => line.startsWith("data: "))) {
        isLive = true;
        delay = RETRY.first;
        receiveChanges(JSON.parse(line.slice("data: ".length)));
      }
    }
  }

  async function keepListening(): Promise<void> {
    while (!signedOut.peek()) {
      stream = new AbortController();
      if (!document.hidden) await listen().catch(() => {});
      isLive = false;
      const stirred = new Promise((resolve) => {
        const options = { once: true, signal: AbortSignal.timeout(delay) };
        document.addEventListener("visibilitychange", resolve, options);
        window.addEventListener("online", resolve, options);
      });
      await Promise.race([stirred, pause(delay)]);
      delay = Math.min(2 * delay, RETRY.longest);
    }
  }

  document.addEventListener("visibilitychange", () => document.hidden && stream.abort());
  keepListening();
  return () => {
    if (!isLive) refreshEverything();
  };
}
