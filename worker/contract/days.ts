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

/** Gives the first second of a day. Months count from 1, and both they and days may overflow. */
export function dayStarts(timeZone?: string): (year: number, month: number, day: number) => number {
  const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  const offsetAt = (time: number) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+-])(\d+):(\d+):?(\d+)?/.exec(format.format(time * 1000)) ?? [];
    return (sign === "-" ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * 60 + Number(seconds));
  };
  return (year, month, day) => {
    const midnight = new Date(0).setUTCFullYear(year, month - 1, day) / 1000;
    const guesses = [midnight - offsetAt(midnight - DAY), midnight - offsetAt(midnight + DAY)];
    return Math.min(...guesses.filter((time) => time + offsetAt(time) >= midnight));
  };
}

export const daysInMonth = (year: number, month: number) =>
  new Date(new Date(0).setUTCFullYear(year, month, 0)).getUTCDate();
