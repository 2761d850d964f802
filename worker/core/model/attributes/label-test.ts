import { comparableOf, isDate } from "../../../contract/label-values.ts";
import type { ValueTest } from "../../../contract/search/condition.ts";
import { type Fragment, fragment, raw } from "../../kernel/sql/sql.ts";

/** A test on the label `a`. A date is compared only as far as the test spells it, so `=2026-03` is that whole month. */
export function labelTest({ operator, value }: ValueTest): Fragment {
  if (operator === "!=") return fragment`NOT ${labelTest({ operator: "==", value })}`;
  const wanted = comparableOf(value);
  const is = raw(operator);
  const asDate = (date: string) =>
    fragment`(a.comparable GLOB '[0-9][0-9][0-9][0-9]-[0-9][0-9]*' AND substr(a.comparable, 1, ${date.length}) ${is} ${date})`;
  // Every number sorts before every text, and '' is the first text.
  if (typeof wanted === "string") {
    if (isDate(wanted)) return asDate(wanted);
    return operator === "=="
      ? fragment`(a.comparable = ${wanted})`
      : fragment`(a.comparable > '' AND a.comparable ${is} ${wanted})`;
  }
  const asNumber = fragment`(a.comparable < '' AND a.comparable ${is} ${wanted})`;
  return /^\d{4}$/.test(value) ? fragment`(${asNumber} OR ${asDate(value)})` : asNumber;
}
