import type { z } from "zod";
import { ApiError } from "../../../../contract/errors.ts";
import { message } from "../../../../contract/message.ts";
import { assertStillAdmitted } from "../../../features/auth/admit.ts";
import { whenRevoked } from "../../../features/auth/open-requests.ts";
import { checkWitness, issueWitness } from "../../../features/restore/witness.ts";
import type { Mark } from "../../../kernel/entities/record.ts";
import { type Call, route } from "../../../kernel/http/route.ts";
import { threadOnDemand } from "../../../kernel/platform/thread.ts";
import type { Services } from "../../../kernel/services.ts";
import { newRun, startRun } from "../../../model/replica/runs.ts";
import { CompareRequest, type LogStatus, PullRequest, PushRequest, WaitRequest } from "../protocol.ts";
import { createTracker } from "../tracker.ts";
import { isVersioned, startVersions } from "../versions.ts";
import { compare } from "./compare.ts";
import { deviceRoutes, noteSync } from "./devices.ts";
import { expose } from "./expose.ts";
import { pieceRoutes } from "./files.ts";
import { logStatusOf } from "./log-status.ts";
import { readMessage, replyWith } from "./messages.ts";
import { pull, waitForNews } from "./pull.ts";
import { push } from "./push.ts";
import { noteTextEdits } from "./text-edits.ts";
import { wantedFileCount, wantedFilesRoute } from "./wanted-files.ts";

const PARSER_IDLE_MILLISECONDS = 3000;
/** Shorter than the minute after which proxies give up. */
const WAIT_MILLISECONDS = 45_000;

/** A body can be held back until its sender's credential has been revoked. */
async function readRequest<Message extends { seen?: Mark }>(call: Call<"">, schema: z.ZodType<Message>) {
  const message = await readMessage(call.request, schema);
  assertStillAdmitted(call.platform, call.actor);
  checkWitness(call, message.seen?.witness);
  return message;
}

/** Starts giving every write a version, and gives the routes that devices call. */
export function serveSync({ platform, store }: Pick<Services, "platform" | "store">, closing: AbortSignal) {
  const { sql } = platform;
  const run = newRun();
  store.write(() => {
    if (!isVersioned(sql)) startVersions(sql);
    startRun(platform, run);
  });
  const tracker = createTracker(store, {
    writer: run,
    isOn: () => true,
    now: () => platform.now(),
    onEdit(transaction, { key, before, after }) {
      noteTextEdits(sql, key, before, after);
      expose(transaction, key, before, after);
    },
  });
  // One parser serves the batches of a long push, and goes when they stop coming.
  const withParser = threadOnDemand(platform.openParser, PARSER_IDLE_MILLISECONDS);
  const waits = new Set<AbortController>();
  closing.addEventListener("abort", () => {
    for (const wait of waits) wait.abort();
  });

  function signedLogStatus(): LogStatus {
    const status = logStatusOf(platform, run);
    return { ...status, mark: { ...status.mark, witness: issueWitness(sql) } };
  }

  return [
    ...deviceRoutes,
    ...pieceRoutes(),
    wantedFilesRoute,
    route("POST sync/records:pull", async (call) => {
      const request = await readRequest(call, PullRequest);
      const { isRewound, mark } = logStatusOf(platform, run, request.seen);
      const nothing = { records: [], cursor: mark.seq, hasMore: false, keyCount: 0 };
      noteSync(call);
      if (isRewound) return replyWith({ ...nothing, ...signedLogStatus(), isRewound });
      const reply = await pull(call, request, signedLogStatus);
      return replyWith({ ...reply, wantedFileCount: wantedFileCount(call) });
    }),
    route("POST sync/records:push", async (call) => {
      const request = await readRequest(call, PushRequest);
      const { isRewound } = logStatusOf(platform, run, request.seen);
      const outcomes = await push(call, { run, tracker, withParser }, request);
      return replyWith({ outcomes, ...signedLogStatus(), isRewound });
    }),
    route("POST sync/records:wait", async (call) => {
      const request = await readRequest(call, WaitRequest);
      if (closing.aborted) {
        throw new ApiError(
          "unavailable",
          message("server.shutting-down", "The server is shutting down."),
          "SERVER_UNREACHABLE",
        );
      }
      if (logStatusOf(platform, run, request.seen).isRewound) return replyWith({ hasNews: true });
      const wait = new AbortController();
      const timer = setTimeout(() => wait.abort(), WAIT_MILLISECONDS);
      waits.add(wait);
      const unwatch = whenRevoked(call, call.actor, () => wait.abort());
      const hasNews = await waitForNews(call, request, wait.signal);
      waits.delete(wait);
      clearTimeout(timer);
      unwatch();
      assertStillAdmitted(platform, call.actor);
      return replyWith({ hasNews, wantedFileCount: wantedFileCount(call) });
    }),
    route("POST sync/records:compare", async (call) => {
      const request = await readRequest(call, CompareRequest);
      const { isRewound } = logStatusOf(platform, run, request.seen);
      const comparison = await compare(call, request);
      return replyWith({ ...comparison, ...signedLogStatus(), isRewound });
    }),
  ];
}
