import { daysInMonth } from "./days.ts";

/** A journal note is named by its date: `2026`, `2026-03`, `2026-W10` (an ISO week) or `2026-03-04`. */

const DAY = 86_400_000;

export type Span = "year" | "month" | "week" | "day";

export interface JournalDate {
  span: Span;
  /** Its first day, and the first one after it, as `2026-03-04`. */
  start: string;
  end: string;
}

const dayName = (time: number) => new Date(time).toISOString().slice(0, 10);
const mondayOf = (time: number) => time - ((new Date(time).getUTCDay() + 6) % 7) * DAY;

export function readJournalDate(date: string): JournalDate | undefined {
  const [, digits, week, month, day] = /^([1-8]\d{3})(?:-W(\d\d)|-(0[1-9]|1[0-2])(?:-(\d\d))?)?$/.exec(date) ?? [];
  const year = Number(digits);
  const from = (span: Span, start: number, end: number) => ({ span, start: dayName(start), end: dayName(end) });
  if (!digits) return undefined;
  if (week) {
    const monday = mondayOf(Date.UTC(year, 0, 4)) + (Number(week) - 1) * 7 * DAY;
    return weekOf(dayName(monday)) === date ? from("week", monday, monday + 7 * DAY) : undefined;
  }
  if (!month) return from("year", Date.UTC(year, 0), Date.UTC(year + 1, 0));
  if (!day) return from("month", Date.UTC(year, Number(month) - 1), Date.UTC(year, Number(month)));
  const isReal = Number(day) >= 1 && Number(day) <= daysInMonth(year, Number(month));
  return isReal ? from("day", Date.parse(date), Date.parse(date) + DAY) : undefined;
}

/** A week belongs to the year of its Thursday. */
export function weekOf(day: string): string {
  const thursday = new Date(mondayOf(Date.parse(day)) + 3 * DAY);
  const year = thursday.getUTCFullYear();
  const week = Math.floor((thursday.getTime() - Date.UTC(year, 0)) / (7 * DAY)) + 1;
  return `${year}-W${String(week).padStart(2, "0")}`;
}

/** The year, month, week or day in which a day lies. */
export const dateAround = (day: string, span: Span) =>
  span === "week" ? weekOf(day) : day.slice(0, { year: 4, month: 7, day: 10 }[span]);

export const neighbourDate = ({ span, start, end }: JournalDate, step: 1 | -1) =>
  dateAround(step > 0 ? end : dayName(Date.parse(start) - DAY), span);
