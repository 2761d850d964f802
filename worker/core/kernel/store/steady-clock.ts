import { TRASH_SECONDS } from "../../../contract/limits.ts";
import type { Platform } from "../platform/platform.ts";
import { readMeta, writeMeta } from "../sql/meta.ts";
import type { Step } from "./step.ts";
import { type Store, secondsOf } from "./store.ts";

/*
 * A clock that was set wrong cannot be told from a device that was off for long. So the time between two readings that lie far
 * apart does not count as age, until so much more has passed that all from before the gap is old anyway.
 */

const HOUR = 60 * 60;
/** A device that is used once a day has no gaps. */
const LONGEST_STEP = 25 * HOUR;

/** Times are in Unix seconds. */
interface Readings {
  last: number;
  /** Oldest first. */
  jumps: { from: number; to: number }[];
}

/** Gives a way to make a step that discards by age see a `now` without the clock's recent jumps. */
export function createSteadyClock({
  platform: { sql },
  store,
}: {
  platform: Platform;
  store: Store;
}): (step: Step) => Step {
  // A database without readings was last seen at its last change.
  const lastChange = sql.get<{ clock: number }>("SELECT clock FROM changes ORDER BY seq DESC LIMIT 1");

  function read(now: number): Readings {
    const json = readMeta(sql, "clockJumps");
    const stored: Readings = json
      ? JSON.parse(json)
      : { last: lastChange ? secondsOf(lastChange.clock) : now, jumps: [] };
    if (json && Math.abs(now - stored.last) < HOUR) return stored;
    const readings = advanced(stored, now);
    writeMeta(sql, "clockJumps", JSON.stringify(readings));
    return readings;
  }

  // What is deleted while the clock is behind gets an early date, so putting the clock right must count as a jump.
  store.observe(({ now }) => void read(now));

  return (step) => (transaction) => {
    const skipped = read(transaction.now).jumps.reduce((sum, { from, to }) => sum + to - from, 0);
    return step({ ...transaction, now: transaction.now - skipped });
  };
}

function advanced({ last, jumps }: Readings, now: number): Readings {
  // A clock that is set back takes back the jumps that led past the present.
  const from = jumps.find(({ to }) => to > now)?.from ?? last;
  const kept = jumps.filter(({ to }) => to <= now);
  if (now - from > LONGEST_STEP) kept.push({ from, to: now });
  return { last: now, jumps: kept.filter(({ to }) => now - to <= TRASH_SECONDS) };
}
