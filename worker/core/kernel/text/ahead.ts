import { MAX_CONTENT_BYTES } from "../../../contract/limits.ts";
import type { Platform } from "../platform/platform.ts";
import { checkpointIfDue } from "../sql/checkpoint.ts";
import type { Sql } from "../sql/sql.ts";
import type { ParsedText, TypedText } from "./parse-text.ts";
import { LONG_TEXT, PARSING, textThread } from "./text-thread.ts";

/** A transaction cannot wait for another thread. So a long text is parsed before it, and the result waits here. */

interface Entry extends TypedText {
  parsed: ParsedText;
}

export type ParseAhead = (text: TypedText) => Promise<void>;

const entriesByDatabase = new WeakMap<Sql, Set<Entry>>();

export function findParsedAhead(sql: Sql, { type, content }: TypedText): ParsedText | undefined {
  for (const entry of entriesByDatabase.get(sql) ?? []) {
    if (entry.type === type && entry.content === content) return entry.parsed;
  }
  return undefined;
}

/** Until `work` ends, a write finds the texts that it gave to `parseAhead` parsed. */
export async function withParseAhead<Result>(
  platform: Platform,
  work: (parseAhead: ParseAhead) => Result | Promise<Result>,
): Promise<Result> {
  const entries = entriesByDatabase.get(platform.sql) ?? new Set();
  entriesByDatabase.set(platform.sql, entries);
  const own: Entry[] = [];

  async function parseAhead({ type, content }: TypedText): Promise<void> {
    // The write refuses a text past the limit.
    if (content.length < LONG_TEXT || content.length > MAX_CONTENT_BYTES) return;
    const text = { type, content };
    const known = findParsedAhead(platform.sql, text);
    const parsing = known ? [known] : textThread(platform, PARSING)("parseTexts", [text]);
    const [[parsed]] = await Promise.all([parsing, makeRoomInLog(platform)]);
    if (!parsed) return;
    const entry = { type, content, parsed };
    own.push(entry);
    entries.add(entry);
  }

  try {
    return await work(parseAhead);
  } finally {
    for (const entry of own) entries.delete(entry);
  }
}

/** Storing a long text could fill the log, and other requests would then wait for the write and a checkpoint together. */
async function makeRoomInLog({ sql, giveWay }: Platform): Promise<void> {
  await giveWay();
  checkpointIfDue(sql);
}

/** Parses the long ones among `texts` on another thread, and then runs the work that writes them. */
export function withParsedTexts<Result>(
  platform: Platform,
  texts: TypedText[],
  work: () => Result | Promise<Result>,
): Promise<Result> {
  return withParseAhead(platform, async (parseAhead) => {
    for (const text of texts) await parseAhead(text);
    return work();
  });
}
