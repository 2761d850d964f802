import { localesOf } from "./browser-locales.ts";

/** The first of the browser's languages that is offered. The script counts, so `zh-TW` is not `zh-Hans`. */
export function preferredLanguage(offered: string[], tags: readonly string[]): string {
  const written = (locale: Intl.Locale) => `${locale.language}-${locale.maximize().script}`;
  const codes = new Map(offered.map((code) => [written(new Intl.Locale(code)), code]));
  return localesOf(tags).flatMap((locale) => codes.get(written(locale)) ?? [])[0] ?? "en";
}

/** In the browser's region for that language, or in another of its regions that has formats for it: not `de-US`. */
export function localeFor(code: string, tags: readonly string[]): string {
  const locales = localesOf(tags);
  const region = [...locales.filter(({ language }) => code.startsWith(language)), ...locales]
    .map((locale) => locale.region)
    .find((region) => region && formatsOf(`${code}-${region}`).locale.endsWith(`-${region}`));
  // English also stands in for languages that Satchel lacks, whose speakers should keep their 24-hour clock.
  const hourCycle = code === "en" ? formatsOf(locales[0]).hourCycle : undefined;
  return String(new Intl.Locale(code, { region, hourCycle }));
}

const formatsOf = (locale?: string | Intl.Locale) =>
  new Intl.DateTimeFormat(locale, { hour: "numeric" }).resolvedOptions();
