import { daysInMonth, localTimes, type Period } from "../days.ts";
import { type Condition, FACTS } from "./condition.ts";

const FOREVER = 2 ** 43;
/** The years in which a day given without a year is looked for. */
const YEARS = Array.from({ length: 150 }, (_, index) => 1950 + index);

/** Reads a search word such as `has:image` or `before:2024-03`. Anything else gives nothing. */
export function operatorCondition(word: string, timeZone?: string): Condition | undefined {
  const [, operator, value = ""] = /^([a-z]+):(.+)$/.exec(word.toLowerCase()) ?? [];
  switch (operator) {
    case "is":
      return value === "pinned" || value === "archived" ? { kind: "flag", flag: value } : undefined;
    case "has": {
      const flag = FACTS.find((fact) => value === fact || value === `${fact}s`);
      return flag && { kind: "flag", flag };
    }
    case "before":
    case "after": {
      const [start] = readPeriod(value, localTimes(timeZone)) ?? [];
      if (start === undefined) return undefined;
      return { kind: "created", periods: [operator === "before" ? [-FOREVER, start] : [start, FOREVER]] };
    }
    case "on": {
      const dates = /^\d\d?-\d\d?$/.test(value) ? YEARS.map((year) => `${year}-${value}`) : [value];
      const startOf = localTimes(timeZone);
      const periods = dates.map((date) => readPeriod(date, startOf)).filter((period) => !!period);
      return periods.length > 0 ? { kind: "created", periods } : undefined;
    }
    default:
      return undefined;
  }
}

/** A year, a month or a day: `2024`, `2024-03`, `2024/3/5`. */
function readPeriod(text: string, startOf: ReturnType<typeof localTimes>): Period | undefined {
  const match = /^(\d{4})(?:[-/.](\d\d?)(?:[-/.](\d\d?))?)?$/.exec(text);
  if (!match) return undefined;
  const year = Number(match[1]);
  const month = Number(match[2] ?? 1);
  const day = Number(match[3] ?? 1);
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return undefined;
  const end = match[3] ? startOf(year, month, day + 1) : startOf(year, month + (match[2] ? 1 : 12), 1);
  return [startOf(year, month, day), end];
}
