import { perLocale, t } from "../locales/i18n.ts";

export function format(options: Intl.DateTimeFormatOptions): (date: Date) => string {
  const formatter = perLocale((locale) => new Intl.DateTimeFormat(locale, options));
  return (date) => formatter.value.format(date);
}

const clock = { hour: "numeric", minute: "2-digit" } as const;
const timeOnly = format(clock);
const withinYear = format({ month: "short", day: "numeric", ...clock });
const withYear = format({ year: "numeric", month: "short", day: "numeric", ...clock });

export const formatInFull = format({ dateStyle: "full", timeStyle: "short" });

const pad = (number: number, width = 2) => String(number).padStart(width, "0");

/** The local day, as `2026-03-04`. */
export const isoDay = (date: Date) =>
  `${pad(date.getFullYear(), 4)}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}`;
export const isoMinute = (date: Date) => `${isoDay(date)}T${pad(date.getHours())}:${pad(date.getMinutes())}`;

/** As short as is unambiguous: "Today, 9:41", "Mar 4, 9:41" or "Mar 4, 2024, 9:41". */
export function formatMoment(date: Date, now = new Date()): string {
  const yesterday = new Date(now.getFullYear(), now.getMonth(), now.getDate() - 1);
  if (date.toDateString() === now.toDateString()) return t("Today, {time}", { time: timeOnly(date) });
  if (date.toDateString() === yesterday.toDateString()) return t("Yesterday, {time}", { time: timeOnly(date) });
  return date.getFullYear() === now.getFullYear() ? withinYear(date) : withYear(date);
}
