import { RIGHT_TO_LEFT } from "../../worker/contract/direction.ts";

type Values = Record<string, string | number>;

/** English, unless `locales/` fills this in before the first render. So no module may call `t` while it loads. */
export const language: {
  /** For `Intl`: the language, with the browser's region. */
  locale?: string;
  text?(key: string, count?: number): string | undefined;
  message?(english: string): string;
} = {};

let numbers: Intl.NumberFormat | undefined;

/**
 * All UI text goes through here. The English text is the key, and has to be a literal; `{name}` takes a value.
 * A suffix that is not shown tells two meanings apart: `Archive|verb`.
 */
export const t = (key: string, values?: Values) => fill(language.text?.(key) ?? key.replace(/\|[a-z-]+$/, ""), values);

export const plural = (count: number, one: string, other: string, values?: Values) =>
  fill(language.text?.(other, count) ?? (count === 1 ? one : other), { ...values, count });

/** What the core says is English. This translates those of its messages that a catalog has. */
export const tMessage = (english: string) => language.message?.(english) ?? english;

export function fill(text: string, values: Values = {}): string {
  return text.replace(/\{(\w+)\}/g, (placeholder, name: string) => {
    const value = values[name] ?? placeholder;
    if (typeof value === "number") return formatNumber(value);
    // Isolated, or it would pull the digits and punctuation beside it into its own order.
    return RIGHT_TO_LEFT.test(value) ? `\u2068${value}\u2069` : value;
  });
}

export function formatNumber(value: number): string {
  numbers ??= new Intl.NumberFormat(language.locale);
  return numbers.format(value);
}

export const formatList = (items: string[]) => new Intl.ListFormat(language.locale).format(items);

export function formatBytes(bytes: number): string {
  const units = ["byte", "kilobyte", "megabyte", "gigabyte"];
  const scale = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), units.length - 1);
  const unitDisplay = scale === 0 ? "long" : "short";
  const format = new Intl.NumberFormat(language.locale, {
    style: "unit",
    unit: units[scale],
    unitDisplay,
    maximumFractionDigits: 1,
  });
  return format.format(bytes / 1000 ** scale);
}
