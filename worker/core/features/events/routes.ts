import type { z } from "zod";
import { ApiError } from "../../../contract/errors.ts";
import type { ChangeBatch } from "../../../contract/events.ts";
import { message } from "../../../contract/message.ts";
import type { EventQuery } from "../../../contract/routes/events.ts";
import { utf8 } from "../../kernel/bytes/utf8.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { isStillAdmitted } from "../auth/admit.ts";
import { whenRevoked } from "../auth/open-requests.ts";
import { type News, newsOf } from "./audience.ts";

const HEARTBEAT_MILLISECONDS = 30_000;
const MAX_STREAMS_PER_USER = 50;
/** A client that has fallen this far behind is cut off, and catches up when it connects again. */
const MAX_QUEUED_BYTES = 4 * 1024 * 1024;

/** Server-sent events: Memos' own, or with `changes`, batches of the change log. Each user gets only what concerns them. */
export function eventRoutes(closing: AbortSignal) {
  const streams = new Map<() => void, number>();
  const newsByBatch = new WeakMap<ChangeBatch, News[]>();
  closing.addEventListener("abort", () => {
    for (const end of streams.keys()) end();
  });

  function open(call: Call<"", z.output<typeof EventQuery>>) {
    const { sql, store, platform, actor, query } = call;
    let stop = () => {};
    let lastSent = undefined as number | undefined;
    const source: UnderlyingDefaultSource<Uint8Array> = {
      start(controller) {
        const send = (text: string) => controller.enqueue(utf8(`${text}\n\n`));
        const sendOrEnd = (texts: string[]) => {
          if (!isStillAdmitted(platform, actor) || (controller.desiredSize ?? 0) < 0) end();
          else send(texts.join("\n\n"));
        };
        send(": connected");
        const heartbeat = setInterval(() => sendOrEnd([": heartbeat"]), HEARTBEAT_MILLISECONDS);
        const unsubscribe = store.subscribe((batch, origin) => {
          const all =
            newsByBatch.get(batch) ?? batch.changes.map((change) => newsOf(sql, store.handlersOf, change, origin));
          newsByBatch.set(batch, all);
          const told = all.filter(({ userIds, toOthers }) => toOthers || userIds.includes(actor.id));
          if (lastSent !== undefined && told.length === 0) return;
          const changes = told.map((news) => (news.userIds.includes(actor.id) ? news.change : news.toOthers));
          const messages = query.changes ? [{ ...batch, after: lastSent ?? batch.after, changes }] : eventsIn(told);
          const texts = messages.map((message) => `data: ${JSON.stringify(message)}`);
          if (lastSent !== undefined) sendOrEnd(texts.length > 0 ? texts : [":"]);
          else if (texts[0]) send(texts[0]);
          lastSent = batch.upTo;
        });
        const unwatch = whenRevoked(call, actor, end);
        stop = () => {
          unwatch();
          clearInterval(heartbeat);
          unsubscribe();
          streams.delete(end);
        };
        function end(): void {
          stop();
          controller.close();
        }
        streams.set(end, actor.id);
      },
      cancel: () => stop(),
    };
    return new ReadableStream(source, { highWaterMark: MAX_QUEUED_BYTES, size: (chunk) => chunk.length });
  }

  return [
    route("GET sse", (call) => {
      if (closing.aborted)
        throw new ApiError("unavailable", message("server.shutting-down", "The server is shutting down."));
      if ([...streams.values()].filter((id) => id === call.actor.id).length >= MAX_STREAMS_PER_USER) {
        throw new ApiError(
          "exhausted",
          message("events.too-many-streams", "One user may have {limit} event streams open at most.", {
            limit: MAX_STREAMS_PER_USER,
          }),
        );
      }
      // The last header keeps nginx from holding events back.
      const headers = { "Content-Type": "text/event-stream", "Cache-Control": "no-store", "X-Accel-Buffering": "no" };
      return new Response(open(call), { headers });
    }),
  ];
}

/** A note that is created or deleted is often changed again in the same write, which is no news. */
function eventsIn(told: News[]) {
  const events = told.flatMap(({ event }) => event ?? []);
  const firsts = new Map(events.toReversed().map((event) => [`${event.type} ${event.name}`, event]));
  const isImplied = (name: string) => firsts.has(`memo.created ${name}`) || firsts.has(`memo.deleted ${name}`);
  return [...firsts.values()].reverse().filter(({ type, name }) => type !== "memo.updated" || !isImplied(name));
}
