import { ApiError, infoOf } from "../../../../contract/errors.ts";
import { randomId } from "../../../../contract/ids.ts";
import { message } from "../../../../contract/message.ts";
import type { SyncStatus } from "../../../../contract/sync.ts";
import { coalesce } from "../../../kernel/async/turns.ts";
import type { Services } from "../../../kernel/services.ts";
import { withoutFlush } from "../../../kernel/sql/flush.ts";
import { readMeta } from "../../../kernel/sql/meta.ts";
import { nextFileToFetch } from "../../../model/files/remote-files.ts";
import { roundEnded } from "../../../model/replica/hooks.ts";
import { readLink, updateLink } from "../../../model/replica/link.ts";
import { createTracker } from "../tracker.ts";
import { isVersioned } from "../versions.ts";
import { type Connector, linkRevoked } from "./carrier.ts";
import { compareFilesIfDue, giveBackWantedFiles } from "./compare-files.ts";
import { exchangeRecords, isComparisonDue } from "./exchange.ts";
import { download, isAboutTheFile, nextUpload, upload } from "./files.ts";
import { log, logCounts } from "./log.ts";
import { notePending } from "./note-pending.ts";
import type { Replica } from "./replica.ts";
import type { Round } from "./round.ts";
import { statusOf } from "./status.ts";

/** What was refused, or could not be fetched, is tried again no more often than this, unless someone asks. */
const RETRY_INTERVAL = 5 * 60 * 1000;

export type Engine = ReturnType<typeof createEngine>;

/** Runs a device's rounds. When to run one is up to the host. */
export function createEngine(services: Services, connector: Connector) {
  const { platform, store, files } = services;
  const { sql } = platform;
  const device = readMeta(sql, "device") ?? "";
  const source = randomId();
  const listeners = new Set<(status: SyncStatus) => void>();
  const problems = new Map<"records" | "files", ApiError>();
  const downloads = new Map<string, Promise<void>>();
  const failedDownloads = new Set<string>();
  const clock = { offset: readLink(sql)?.clockOffset ?? 0 };
  const wantedFiles = { count: 0, leftCount: 0 };
  let isOn = isVersioned(sql);
  let closing = new AbortController();
  let retryTime = 0;
  let current: Round | undefined;
  let isNewlyLinked = false;

  const serverTime = () => platform.now() + clock.offset;
  const tracker = createTracker(store, { writer: device, isOn: () => isOn, now: serverTime, onEdit: notePending });
  const replicaOf = (userId: number): Replica => ({ platform, store, files, tracker, device, userId, serverTime });

  const status = () =>
    statusOf(
      { platform, store },
      {
        // A round that brings nothing is not worth showing.
        isBusy: isNewlyLinked || (!!current && current.counts.received > 0),
        receivedCount: current?.counts.received ?? 0,
        problem: problems.get("records") ?? problems.get("files"),
      },
    );

  function publishStatus(): void {
    if (listeners.size === 0) return;
    const now = status();
    for (const listener of listeners) listener(now);
  }

  /** Nothing while the device is not linked. */
  function open(): Round | undefined {
    const carrier = connector.connect(closing.signal);
    const first = readLink(sql);
    if (!carrier || !first) return undefined;
    const link = () => readLink(sql) ?? first;
    const counts = { sent: 0, received: 0 };
    return {
      ...replicaOf(first.userId),
      carrier,
      source,
      closing: closing.signal,
      link,
      clock,
      counts,
      wantedWhole: new Set(),
      behindCount: 0,
      wantedFiles,
      onProgress: publishStatus,
    };
  }

  /** A failure is kept for the status, and never thrown. */
  async function attempt(part: "records" | "files", work: (round: Round) => Promise<void>): Promise<void> {
    const round = open();
    if (!round) return;
    try {
      await work(round);
      problems.delete(part);
    } catch (error) {
      if (round.closing.aborted) return;
      if (!(error instanceof ApiError)) platform.reportError(error);
      const problem = explain(error);
      const isNew = problems.get(part)?.message !== problem.message;
      problems.set(part, problem);
      if (isNew && problem.reason !== "STORAGE_FULL")
        store.write((transaction) => log(transaction, "WARNING", problem.info));
    } finally {
      if (part === "records") {
        current = undefined;
        isNewlyLinked = false;
        for (const handler of store.handlersOf(roundEnded)) handler(services, round.userId);
      }
      publishStatus();
    }
  }

  const rounds = coalesce(async () => {
    // The round that follows meets the same trouble and reports it, and the next one tries again.
    await connector.renewCredential(closing.signal).catch(() => {});
    await attempt("records", async (round) => {
      current = round;
      if (Math.abs(platform.now() - retryTime) > RETRY_INTERVAL) retryAll();
      await exchangeRecords(round);
      if (isComparisonDue(round)) {
        store.write(() => updateLink(sql, { compareTime: undefined }));
        await exchangeRecords(round);
      }
      withoutFlush(sql, () =>
        store.write((transaction) => {
          updateLink(sql, { successTime: platform.now() });
          if (round.counts.sent + round.counts.received > 0) logCounts(transaction, round.counts);
        }),
      );
    }).catch(platform.reportError);
  });

  function retryAll(): void {
    retryTime = platform.now();
    failedDownloads.clear();
    wantedFiles.leftCount = 0;
    if (sql.get("SELECT 1 FROM pending WHERE hold = 'REFUSED'")) {
      store.write(() => sql.run("UPDATE pending SET hold = NULL WHERE hold = 'REFUSED'"));
    }
  }

  function fetchFile(round: Round, hash: string): Promise<void> {
    const fetched = downloads.get(hash) ?? download(round, hash).finally(() => downloads.delete(hash));
    downloads.set(hash, fetched);
    return fetched;
  }

  /** Moves one file, or compares them all. Says whether there was anything to do. */
  async function transferNext(round: Round): Promise<boolean> {
    // First, because this device may have the last copy, and other files may never stop coming.
    await giveBackWantedFiles(round);
    const key = nextUpload(round);
    if (key) {
      await upload(round, key);
      rounds.run();
      return true;
    }
    const hash = round.link().fetchFiles === "ALL" && nextFileToFetch(sql, [...failedDownloads]);
    if (!hash) return compareFilesIfDue(round);
    try {
      await fetchFile(round, hash);
    } catch (error) {
      if (!isAboutTheFile(error)) throw error;
      failedDownloads.add(hash);
      store.write((transaction) =>
        log(
          transaction,
          "WARNING",
          message("sync.file-not-fetched", "A file could not be fetched. It will be tried again."),
        ),
      );
    }
    publishStatus();
    return true;
  }

  async function transferAll(round: Round): Promise<void> {
    let hasMore = true;
    while (hasMore) hasMore = await transferNext(round);
  }

  // Beside the rounds, so that text never waits for a file.
  const transfers = coalesce(() => attempt("files", transferAll).catch(platform.reportError));

  files.fetchWith(async (hash) => {
    const round = open();
    if (!round) {
      throw new ApiError(
        "unavailable",
        message("sync.file-only-on-server", "This file is on the server alone. Link this device again to get it."),
      );
    }
    await fetchFile(round, hash).catch((error) => Promise.reject(explain(error)));
    publishStatus();
  });

  return {
    status,
    open,
    replicaOf,
    /** Calls back whenever a round has changed the status. */
    subscribe(listener: (status: SyncStatus) => void): void {
      listeners.add(listener);
    },
    /** Exchanges records, and resolves with whether that went well. Files follow by themselves. */
    async runRound(): Promise<boolean> {
      await rounds.run();
      if (!problems.has("records")) transfers.run();
      return !problems.has("records");
    },
    /** Tries everything again, and resolves when files have moved too. */
    async runAll(): Promise<void> {
      retryTime = Number.NEGATIVE_INFINITY;
      await rounds.run();
      if (problems.has("records")) return;
      await transfers.run();
      await rounds.settled();
    },
    /** Resolves with whether the server has news, at once or after a while. @throws ApiError */
    async waitForNews(signal: AbortSignal): Promise<boolean> {
      const round = open();
      if (!round) return false;
      const { cursor, seen } = round.link();
      const reply = await round.carrier.wait({ source, cursor, seen }, signal);
      return reply.hasNews || (reply.wantedFileCount ?? 0) > wantedFiles.count;
    },
    /** Ends what is under way, and starts nothing until `change` is done. */
    async relink(change: () => Promise<void>): Promise<void> {
      closing.abort();
      try {
        await Promise.allSettled([rounds.settled(), transfers.settled(), ...downloads.values()]);
        await change();
      } finally {
        isOn = isVersioned(sql);
        closing = new AbortController();
        retryTime = Number.NEGATIVE_INFINITY;
        problems.clear();
        isNewlyLinked = true;
        publishStatus();
      }
    },
    /** From here on, writes get versions. */
    track(): void {
      isOn = true;
    },
  };
}

export function explain(error: unknown): ApiError {
  if (!(error instanceof ApiError)) {
    return new ApiError(
      "internal",
      message("app.internal-error", "Something went wrong inside Satchel: {cause}", { cause: infoOf(error) }),
    );
  }
  return error.kind === "unauthenticated" ? linkRevoked() : error;
}
