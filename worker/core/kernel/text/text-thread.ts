import { TEXT_WORK } from "../../thread-tasks.ts";
import type { Platform } from "../platform/platform.ts";
import { type Run, shareThread } from "../platform/thread.ts";

/** From so many characters on, a text is worth the trip to another thread. */
export const LONG_TEXT = 50_000;

const textThreads = new WeakMap<Platform["sql"], Run<typeof TEXT_WORK>>();

/** The thread that all of a core's requests share for long texts. */
export function textThread({ sql, openParser }: Platform): Run<typeof TEXT_WORK> {
  const run = textThreads.get(sql) ?? shareThread(TEXT_WORK, openParser);
  textThreads.set(sql, run);
  return run;
}
