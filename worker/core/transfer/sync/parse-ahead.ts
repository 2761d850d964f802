import { isSame } from "../../kernel/entities/fields.ts";
import type { Thread } from "../../kernel/platform/thread.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { ParsedText, TypedText } from "../../kernel/text/parse-text.ts";
import { parseOn } from "../../kernel/text/text-thread.ts";
import { isLong } from "./deltas.ts";
import { payloadOf } from "./kinds.ts";
import type { SyncRecord } from "./protocol.ts";
import { readState } from "./versions.ts";

/** The writer can start as soon as the first of these is done. */
const CHUNK = 50;

export interface Parsing {
  /** Gives nothing once the record's text is parsed, or never will be. */
  wait(record: SyncRecord): Promise<unknown> | undefined;
  parsed(record: SyncRecord): ParsedText | undefined;
}

const textOf = (record: SyncRecord) => (record.deltas ? undefined : payloadOf(record, record.state).text);

/** The long texts that storing these records will have to parse. */
export function newLongTexts(sql: Sql, records: SyncRecord[]): TypedText[] {
  return records.flatMap((record) => {
    const text = textOf(record);
    if (!text || !isLong(text.content)) return [];
    const stored = readState(sql, record);
    return stored && isSame(text, payloadOf(record, stored).text) ? [] : [text];
  });
}

/** Parses records' texts on another thread. If that fails, each is parsed as it is written. */
export function parseAhead(parser: Promise<Thread | undefined>, records: SyncRecord[]): Parsing {
  const waits = new Map<SyncRecord, Promise<unknown>>();
  const results = new Map<SyncRecord, ParsedText | undefined>();
  const texts = records.flatMap((record) => {
    const text = textOf(record);
    return text ? { record, text } : [];
  });
  for (let start = 0; start < texts.length; start += CHUNK) {
    const chunk = texts.slice(start, start + CHUNK);
    const chunkTexts = chunk.map(({ text }) => text);
    const done = parser
      .then((thread) => thread && parseOn(thread, chunkTexts))
      .catch(() => undefined)
      .then((parsed) => {
        for (const [index, { record }] of chunk.entries()) results.set(record, parsed?.[index]);
      });
    for (const { record } of chunk) waits.set(record, done);
  }
  return {
    wait: (record) => (results.has(record) ? undefined : waits.get(record)),
    parsed: (record) => results.get(record),
  };
}
