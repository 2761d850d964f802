import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { RIGHT_TO_LEFT } from "../../worker/contract/direction.ts";
import type { Message } from "../../worker/contract/message.ts";

type Values = Record<string, string | number>;

export interface Language {
  /** For `Intl`: the language, with the browser's region. */
  locale?: string;
  text?(key: string, count?: number): string | undefined;
  message?(info: Message): string;
}

/** English, until `locales/` sets it. Whatever is drawn follows it, but a text that a module keeps would not. */
export const language = signal<Language>({});

/**
 * All UI text goes through here. The English text is the key, and has to be a literal; `{name}` takes a value.
 * A suffix that is not shown tells two meanings apart: `Archive|verb`.
 */
export const t = (key: string, values?: Values) =>
  fill(language.value.text?.(key) ?? key.replace(/\|[a-z-]+$/, ""), values);

export const plural = (count: number, one: string, other: string, values?: Values) =>
  fill(language.value.text?.(other, count) ?? (count === 1 ? one : other), { ...values, count });

/** Translates what the core says. */
export const tMessage = (info: Message) => language.value.message?.(info) ?? info.text;

export function fill(text: string, values: Values = {}): string {
  return text.replace(/\{(\w+)\}/g, (placeholder, name: string) => {
    const value = values[name] ?? placeholder;
    if (typeof value === "number") return formatNumber(value);
    // Isolated, or it would pull the digits and punctuation beside it into its own order.
    return RIGHT_TO_LEFT.test(value) ? `\u2068${value}\u2069` : value;
  });
}

/** Formats are costly to make, so each is made on first use and kept until the language changes. */
export function perLocale<Format>(make: (locale?: string) => Format): ReadonlySignal<Format> {
  return computed(() => make(language.value.locale));
}

const numbers = perLocale((locale) => new Intl.NumberFormat(locale));

export const formatNumber = (value: number) => numbers.value.format(value);
