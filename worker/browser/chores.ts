import type { App } from "../core/app.ts";
import { createLogTrimmer } from "../core/kernel/sql/checkpoint.ts";
import type { Sql } from "../core/kernel/sql/sql.ts";

const SOON = 3000;
const INTERVAL = 60 * 60 * 1000;
const PAUSE_IN_WRITING = 1000;

/** Runs the core's background work soon after the start, every hour, and when something erased may have freed a file. */
export function keepDoingChores(app: App): void {
  let timer = setTimeout(doSlice, SOON);
  let working = false;

  async function doSlice(): Promise<void> {
    working = true;
    const more = await app.maintain().catch((error) => console.warn("Background work is postponed:", error));
    working = false;
    timer = setTimeout(doSlice, more ? 0 : INTERVAL);
  }

  app.subscribe(({ changes }) => {
    if (working || !changes.some(({ entity, erased }) => erased && entity === "attachment")) return;
    clearTimeout(timer);
    timer = setTimeout(doSlice, SOON);
  });
}

/** Brings the backup folder up to date soon after the start, and soon after each change. */
export function keepBackingUp(app: App): void {
  let isDue = false;
  app.subscribe(() => {
    if (isDue) return;
    isDue = true;
    setTimeout(() => {
      isDue = false;
      app.backUp();
    }, SOON);
  });
}

/** Empties the database's log when writing has paused, for the sake of the next start. */
export function keepLogShort(sql: Sql): void {
  const trim = createLogTrimmer(sql);
  setInterval(() => {
    try {
      trim();
    } catch (error) {
      console.warn("The log stays as it is:", error);
    }
  }, PAUSE_IN_WRITING);
}
