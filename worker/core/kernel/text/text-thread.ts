import type { Platform } from "../platform/platform.ts";
import { type Run, shareThread, type Thread, type Work } from "../platform/thread.ts";
import { type ParsedText, parseText, type TypedText } from "./parse-text.ts";

/** From so many characters on, a text is worth the trip to another thread. */
export const LONG_TEXT = 50_000;

export const PARSING = {
  parseTexts: (texts: TypedText[]) => texts.map(parseText),
};

export const parseOn = (thread: Thread, texts: TypedText[]) => thread.run("parseTexts", texts) as Promise<ParsedText[]>;

const textThreads = new WeakMap<Platform["sql"], ReturnType<typeof shareThread>>();

/** The thread that all of a core's requests share for long texts. `work` must be a part of `TEXT_WORK`. */
export function textThread<Functions extends Work>({ sql, openParser }: Platform, work: Functions): Run<Functions> {
  const thread = textThreads.get(sql) ?? shareThread(openParser);
  textThreads.set(sql, thread);
  return thread(work);
}
