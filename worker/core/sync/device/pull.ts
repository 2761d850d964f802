import { ApiError } from "../../../contract/errors.ts";
import { pause } from "../../../contract/pause.ts";
import type { Parser } from "../../platform.ts";
import { withoutFlush } from "../../store/flush.ts";
import type { Transaction } from "../../store/store.ts";
import { sizeOf } from "../fields.ts";
import { KINDS } from "../kinds.ts";
import { type Parsing, parseAhead } from "../parse-ahead.ts";
import { BATCH, type Key, KIND_NAMES, nameOf, PullReply, type PullRequest, type SyncRecord } from "../protocol.ts";
import { writeInSlices } from "../slices.ts";
import { updateLink } from "./link.ts";
import { receive } from "./receive.ts";
import { hear, type Round } from "./round.ts";

/** Pages that are fetched and parsed while an earlier one is written. */
const PAGES_AHEAD = 2;
/** Milliseconds in which the UI can draw the newest notes, before the rest floods it with changes. */
const SCREEN_HEAD_START = 150;

interface Page extends PullReply {
  parsing?: Parsing;
}

/** The rules for text are let pass: what a server holds already must reach its devices, whichever rule came later. */
function isSound({ kind, state }: SyncRecord): boolean {
  const issues = (state && KINDS[kind].schema.safeParse(state, { reportInput: true }).error?.issues) || [];
  return issues.every(({ code, input }) => typeof input === "string" && !/^invalid_(type|value)$/.test(code));
}

const SoundReply = PullReply.refine(({ records }) => records.every(isSound));

const ask = (round: Round, request: Partial<PullRequest>): Promise<Page> => {
  const { cursor, seen } = round.link();
  return round.remote.ask("sync/records:pull", SoundReply, { source: round.source, cursor, seen, ...request });
};

/** Takes in the server's log from the cursor to its end. */
export async function pull(round: Round): Promise<void> {
  const { platform, store } = round;
  if (round.link().cursor === 0) await showNewest(round);
  let parser: Promise<Parser | undefined> | undefined;

  async function fetchPage(request: Partial<PullRequest>): Promise<Page> {
    const page = await ask(round, request);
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
      await write(round, page);
      if (page.cursor === round.link().cursor) continue;
      withoutFlush(platform.sql, () => store.write(({ sql }) => updateLink(sql, { cursor: page.cursor })));
    }
  } finally {
    Promise.allSettled(pages).then(async () => (await parser)?.close());
  }
}

/** In one write, so that the screen fills at once. */
async function showNewest(round: Round): Promise<void> {
  const page = await ask(round, { newest: true });
  hear(round, page);
  if (page.records.length === 0) return;
  round.platform.ensureRoom(sizeOf(page.records));
  const origin = { actorId: round.userId, isSync: true };
  round.store.write((transaction) => {
    for (const record of page.records) if (receive(round, transaction, record)) round.counts.received++;
  }, origin);
  await pause(SCREEN_HEAD_START);
}

async function write(round: Round, page: Page): Promise<void> {
  hear(round, page);
  if (page.records.some(({ state }) => state)) round.platform.ensureRoom(sizeOf(page.records));
  await writeInSlices(
    round,
    round.userId,
    page.records,
    (transaction, record) => {
      if (round.closing.aborted) throw new ApiError("unavailable", "Sync was stopped.");
      if (receive(round, transaction, record, page.parsing?.parsed(record))) round.counts.received++;
    },
    page.parsing?.wait,
  );
  if (page.records.length > 0) round.onProgress();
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
