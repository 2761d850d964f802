import { daysInMonth } from "../../../worker/contract/days.ts";
import { t } from "../../locales/i18n.ts";
import type { Reading, TextField } from "../../ui/use-commit.ts";

const NUMBER = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d\d?)?$/i;
/** One thousand in English, and one in German. */
const AMBIGUOUS_COMMA = /^[-+]?[1-9]\d{0,2},\d{3}$/;
/** While a year is typed, a date input reports the years 2, 20 and 202. */
const FULL_YEAR = /^[1-9]\d{3}-/;

export const isNumber = (text: string) => NUMBER.test(text);
export const hasFullYear = (date: string) => FULL_YEAR.test(date);

/** A date input shows nothing for any other text, or for a day that its month does not have. */
export function isIsoDay(text: string): boolean {
  const [, year, month, day] = /^(\d{4})-(0[1-9]|1[0-2])-(?!00)(\d\d)$/.exec(text) ?? [];
  return !!year && Number(day) <= daysInMonth(Number(year), Number(month));
}

/** Takes a decimal comma, and the full-width digits of an East Asian keyboard. */
export function readNumber(field: TextField): Reading {
  const text = field.value.normalize("NFKC").replace("−", "-").trim();
  if (!text) return { value: "" };
  if (!isNumber(text) || AMBIGUOUS_COMMA.test(text)) {
    return { refusal: t("“{text}” was not saved. Write a number such as 1200 or 7.5.", { text }) };
  }
  return { value: text.replace(",", ".").replace(/\.$/, "") };
}

export function readDate({ value, validity }: TextField): Reading {
  if (value ? hasFullYear(value) : !validity.badInput) return { value };
  return { refusal: t("The date was not saved. It needs a day, a month and a year of four digits.") };
}
