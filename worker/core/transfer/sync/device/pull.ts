import { ApiError } from "../../../../contract/errors.ts";
import { message } from "../../../../contract/message.ts";
import { pause } from "../../../../contract/pause.ts";
import { sizeOf } from "../../../kernel/entities/fields.ts";
import { type Key, nameOf } from "../../../kernel/entities/record.ts";
import type { Thread } from "../../../kernel/platform/thread.ts";
import { withoutFlush } from "../../../kernel/sql/flush.ts";
import type { Transaction } from "../../../kernel/store/store.ts";
import { withParsedTexts } from "../../../kernel/text/ahead.ts";
import { type Link, updateLink } from "../../../model/replica/link.ts";
import { longTextsOf } from "../deltas.ts";
import { fitsSchema, KIND_NAMES } from "../kinds.ts";
import { newLongTexts, type Parsing, parseAhead } from "../parse-ahead.ts";
import { BATCH, MAX_GIVEN, mismatch, type PullReply, type PullRequest, type SyncRecord } from "../protocol.ts";
import { writeInSlices } from "../slices.ts";
import { unpackPage } from "./deltas.ts";
import { receive } from "./receive.ts";
import { acceptLogStatus, type Round } from "./round.ts";

/** Pages that are fetched and parsed while an earlier one is written. */
const PAGES_AHEAD = 2;
/** Milliseconds in which the UI can draw the newest notes, before the rest floods it with changes. */
const SCREEN_HEAD_START = 150;

interface Page extends PullReply {
  parsing?: Parsing;
}

async function ask(round: Round, request: Partial<PullRequest>): Promise<Page> {
  const { cursor, seen } = round.link();
  const page = await round.carrier.pull({ source: round.source, cursor, seen, ...request });
  const hasUnaskedDeltas = request.since === undefined && page.records.some(({ deltas }) => deltas);
  const isUnderstood = page.records.every((record) => record.isDamaged || fitsSchema(record));
  if (hasUnaskedDeltas || !isUnderstood) throw mismatch("UPDATE_DEVICE");
  return page;
}

/** Its long texts may come as deltas, which keeps it small for a caller that stores nothing. */
export const askForPreview = (round: Round, keys: Key[]) => ask(round, { keys, since: round.link().cursor });

/** Takes in the server's log from the cursor to its end. */
export async function pull(round: Round): Promise<void> {
  const { platform, store } = round;
  const since = round.link().cursor;
  let given = since === 0 ? longRecordsOf(await showNewest(round)).slice(-MAX_GIVEN) : [];
  let parser: Promise<Thread | undefined> | undefined;

  function saveProgress(change: Partial<Link>): void {
    withoutFlush(platform.sql, () => store.write(({ sql }) => updateLink(sql, change)));
  }

  async function fetchPage(request: Partial<PullRequest>): Promise<Page> {
    const page = await ask(round, { ...request, since, given });
    // A note comes again on each page that has one of its revisions or files.
    given = [...given, ...longRecordsOf(page)].slice(-MAX_GIVEN);
    if (page.hasMore && page.records.length >= BATCH.records) parser ??= platform.openParser?.().catch(() => undefined);
    return parser ? { ...page, parsing: parseAhead(parser, page.records) } : page;
  }

  const after = (page: Promise<Page | undefined>) => {
    const next = page.then((last) => (last?.hasMore ? fetchPage({ cursor: last.cursor, seen: last.mark }) : undefined));
    // It is awaited in its turn, unless an earlier page fails.
    next.catch(() => {});
    return next;
  };
  const pages: Promise<Page | undefined>[] = [fetchPage({})];
  try {
    for (let turn = pages[0]; turn; turn = pages[0]) {
      while (pages.length <= PAGES_AHEAD) pages.push(after(pages.at(-1) ?? turn));
      const page = await pages.shift();
      if (!page) return;
      if (page.records.length > 0 && !round.link().isMidPull) saveProgress({ isMidPull: true });
      await write(round, page);
      // Fetching what did not fit has reached a server that started anew, and whose log may be another.
      if (round.link().seen?.run !== page.mark.run) return await pull(round);
      const { cursor, isMidPull } = round.link();
      if (isMidPull && !page.hasMore) saveProgress({ cursor: page.cursor, isMidPull: undefined });
      else if (page.cursor !== cursor) saveProgress({ cursor: page.cursor });
    }
  } finally {
    Promise.allSettled(pages).then(async () => (await parser)?.close());
  }
}

function longRecordsOf({ records, mark }: Page): NonNullable<PullRequest["given"]> {
  const long = records.filter(({ state, deltas }) => deltas || longTextsOf(state).length > 0);
  return long.map(({ kind, id }) => ({ kind, id, seq: mark.seq }));
}

/** In one write, so that the screen fills at once. */
async function showNewest(round: Round): Promise<Page> {
  const { platform, store } = round;
  const page = await ask(round, { newest: true });
  acceptLogStatus(round, page);
  if (page.records.length === 0) return page;
  platform.ensureRoom(sizeOf(page.records));
  const origin = { actorId: round.userId, isSync: true };
  await withParsedTexts(platform, newLongTexts(platform.sql, page.records), () =>
    store.write((transaction) => {
      for (const record of page.records) if (receive(round, transaction, record)) round.counts.received++;
    }, origin),
  );
  await pause(SCREEN_HEAD_START);
  return page;
}

async function write(round: Round, page: Page): Promise<void> {
  const { platform } = round;
  acceptLogStatus(round, page);
  const records = await wholeRecordsOf(round, page);
  if (records.some(({ state }) => state)) platform.ensureRoom(sizeOf(records));
  await withParsedTexts(platform, newLongTexts(platform.sql, records), () =>
    writeInSlices(
      round,
      round.userId,
      records,
      (transaction, record) => {
        if (round.closing.aborted) throw new ApiError("unavailable", message("sync.stopped", "Sync was stopped."));
        if (receive(round, transaction, record, page.parsing?.parsed(record))) round.counts.received++;
      },
      page.parsing?.wait,
    ),
  );
  if (records.length > 0) round.onProgress();
}

/** Those whose deltas fit no text here are fetched and stored first, since the others may need them. */
async function wholeRecordsOf(round: Round, page: Page): Promise<SyncRecord[]> {
  const records = await unpackPage(round, page.records);
  const unfit = records.filter(({ deltas }) => deltas).map(({ kind, id }) => ({ kind, id }));
  // One that the server no longer has is further on in its log.
  await fetchRecords(round, unfit, () => {});
  return records.filter(({ deltas }) => !deltas);
}

/** Fetches these records, wherever they lie in the log. `onAbsent` is called for those that the server does not have. */
export async function fetchRecords(
  round: Round,
  wanted: Key[],
  onAbsent: (transaction: Transaction, key: Key) => void,
) {
  const keys = KIND_NAMES.flatMap((name) => wanted.filter(({ kind }) => kind === name));
  while (keys.length > 0) {
    const page = await ask(round, { keys: keys.slice(0, BATCH.records) });
    await write(round, page);
    const given = new Set(page.records.map(nameOf));
    const absent = keys.splice(0, page.keyCount).filter((key) => !given.has(nameOf(key)));
    await writeInSlices(round, round.userId, absent, onAbsent);
  }
}
