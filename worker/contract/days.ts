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

/** Gives the moment at which the clocks show a time, or else a day's first second. Months count from 1; they and days may overflow. */
export function localTimes(timeZone?: string): LocalTime {
  const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  const offsetAt = (time: number) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+-])(\d+):(\d+):?(\d+)?/.exec(format.format(time * 1000)) ?? [];
    return (sign === "-" ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * 60 + Number(seconds));
  };
  return (year, month, day, secondOfDay = 0) => {
    const shown = new Date(0).setUTCFullYear(year, month - 1, day) / 1000 + secondOfDay;
    const guesses = [shown - offsetAt(shown - DAY), shown - offsetAt(shown + DAY)];
    return Math.min(...guesses.filter((time) => time + offsetAt(time) >= shown));
  };
}

/** The day of a moment in Unix milliseconds, as `2026-03-04`. */
export function localDay(time: number, timeZone?: string): string {
  const format = new Intl.DateTimeFormat("en", { timeZone, year: "numeric", month: "2-digit", day: "2-digit" });
  const parts = format.formatToParts(time);
  return ["year", "month", "day"].map((wanted) => parts.find(({ type }) => type === wanted)?.value).join("-");
}

export const daysInMonth = (year: number, month: number) =>
  new Date(new Date(0).setUTCFullYear(year, month, 0)).getUTCDate();
