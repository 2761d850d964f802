import type { Platform } from "../../kernel/platform/platform.ts";
import type { Thread } from "../../kernel/platform/thread.ts";
import type { ParsedText, TypedText } from "../../kernel/text/parse-text.ts";
import { LONG_TEXT, PARSING, parseOn, textThread } from "../../kernel/text/text-thread.ts";
import { lengthProblem } from "../../model/notes/sizes.ts";
import { type ImportedNote, type Item, lengthOf } from "./items.ts";

const BATCH = { items: 100, characters: 200_000 };
/** Enough that the parser has work throughout a slice and a checkpoint. */
const BATCHES_AHEAD = 3;

type Parse = (texts: TypedText[]) => Promise<ParsedText[]>;

/** Gives the same items in the same order. Their texts are parsed on another thread while earlier ones are written. */
export async function* parseAhead(items: AsyncIterable<Item>, parser: Thread): AsyncGenerator<Item> {
  const parse: Parse = (texts) => parseOn(parser, texts);
  const pending: Promise<Item[]>[] = [];
  let batch: Item[] = [];
  let characters = 0;
  try {
    for await (const item of items) {
      batch.push(item);
      characters += lengthOf(item);
      if (batch.length < BATCH.items && characters < BATCH.characters) continue;
      pending.push(withParsedTexts(batch, parse));
      batch = [];
      characters = 0;
      if (pending.length > BATCHES_AHEAD) yield* (await pending.shift()) ?? [];
    }
    pending.push(withParsedTexts(batch, parse));
    for (const parsed of pending) yield* await parsed;
  } finally {
    parser.close();
  }
}

/** For an import that is too small to have a thread of its own. */
export async function* parseLongTexts(items: AsyncIterable<Item>, platform: Platform): AsyncGenerator<Item> {
  const parse: Parse = (texts) => textThread(platform, PARSING)("parseTexts", texts);
  for await (const item of items) {
    yield* lengthOf(item) < LONG_TEXT ? [item] : await withParsedTexts([item], parse);
  }
}

/** If the parser fails, each note is parsed as it is written. */
async function withParsedTexts(batch: Item[], parse: Parse): Promise<Item[]> {
  const notes = batch.filter((item): item is ImportedNote => item.kind === "note" && !lengthProblem(item.content));
  const texts = notes.map(({ type = "MARKDOWN", content }) => ({ type, content }));
  const parsed = await parse(texts).catch(() => []);
  for (const [index, note] of notes.entries()) note.parsed = parsed[index];
  return batch;
}
