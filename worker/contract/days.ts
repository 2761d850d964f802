/** Local calendar days as Unix seconds. With daylight saving, a day need not have 24 hours, nor a midnight. */

const HOUR = 3600;
const DAY = 24 * HOUR;

/** From its first second up to, but without, its last. */
export type Period = [from: number, to: number];

export function isTimeZone(timeZone: string): boolean {
  try {
    return !!new Intl.DateTimeFormat("en", { timeZone });
  } catch {
    return false;
  }
}

export type LocalTime = (year: number, month: number, day: number, secondOfDay?: number) => number;

/** Gives the seconds by which the clocks are ahead of UTC at a moment. */
function offsetsIn(timeZone?: string): (time: number) => number {
  const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  return (time) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+-])(\d+):(\d+):?(\d+)?/.exec(format.format(time * 1000)) ?? [];
    return (sign === "-" ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * 60 + Number(seconds));
  };
}

/** Gives the moment at which the clocks show a time, or else a day's first second. Months count from 1; they and days may overflow. */
export function localTimes(timeZone?: string): LocalTime {
  const offsetAt = offsetsIn(timeZone);
  return (year, month, day, secondOfDay = 0) => {
    const shown = new Date(0).setUTCFullYear(year, month - 1, day) / 1000 + secondOfDay;
    const guesses = [shown - offsetAt(shown - DAY), shown - offsetAt(shown + DAY)];
    return Math.min(...guesses.filter((time) => time + offsetAt(time) >= shown));
  };
}

/** Gives the local day of a moment, as `2026-03-04`. */
export function dayNames(timeZone?: string): (time: number) => string {
  const offsetAt = offsetsIn(timeZone);
  // Asking for an offset is slow, and an export has many notes from each day.
  const offsets = new Map<number, number>();
  function offsetOn(day: number): number {
    const offset = offsets.get(day) ?? offsetAt(day * DAY);
    offsets.set(day, offset);
    return offset;
  }
  return (time) => {
    const day = Math.floor(time / DAY);
    const offset = offsetOn(day) === offsetOn(day + 1) ? offsetOn(day) : offsetAt(time);
    return new Date((time + offset) * 1000).toISOString().replace(/T.*/, "");
  };
}

/** The same for one moment, in Unix milliseconds. */
export const localDay = (time: number, timeZone?: string) => dayNames(timeZone)(time / 1000);

export const daysInMonth = (year: number, month: number) =>
  new Date(new Date(0).setUTCFullYear(year, month, 0)).getUTCDate();
