import type { ValueTest } from "../../contract/search/condition.ts";
import { fold } from "../../contract/search/fold.ts";
import { type Fragment, fragment, raw } from "../store/sql.ts";

/** Longer runs of digits are ids, which a float would round. */
const NUMBER = /^[-+]?(\d{1,15}(\.\d*)?|\.\d+)(e[-+]?\d\d?)?$/;
const DATE = /^(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?)(?:[t ](\d\d?):(\d\d.*))?)?$/;
const COMPARED_LENGTH = 200;

/** What a label's value is compared and sorted as: a number, a date in ISO's spelling, or folded text. */
export function comparableOf(value: string): string | number {
  const text = fold(value).trim();
  if (NUMBER.test(text)) return Number(text);
  const [, year, month, day, hour, rest] = DATE.exec(text) ?? [];
  if (!year) return text.slice(0, COMPARED_LENGTH);
  const date = [year, month, day].flatMap((part) => part?.padStart(2, "0") ?? []).join("-");
  return hour ? `${date}t${hour.padStart(2, "0")}:${rest}` : date;
}

/** A test on the label `a`. A date is compared only as far as the test spells it, so `=2026-03` is that whole month. */
export function labelTest({ operator, value }: ValueTest): Fragment {
  if (operator === "!=") return fragment`NOT ${labelTest({ operator: "==", value })}`;
  const [wanted, is] = [comparableOf(value), raw(operator)];
  const asDate = (date: string) =>
    fragment`(a.comparable GLOB '[0-9][0-9][0-9][0-9]-[0-9][0-9]*' AND substr(a.comparable, 1, ${date.length}) ${is} ${date})`;
  // Every number sorts before every text, and '' is the first text.
  if (typeof wanted === "string") {
    if (DATE.test(wanted)) return asDate(wanted);
    return operator === "=="
      ? fragment`(a.comparable = ${wanted})`
      : fragment`(a.comparable > '' AND a.comparable ${is} ${wanted})`;
  }
  const asNumber = fragment`(a.comparable < '' AND a.comparable ${is} ${wanted})`;
  return /^\d{4}$/.test(value) ? fragment`(${asNumber} OR ${asDate(value)})` : asNumber;
}
