import { fill, type Language } from "./i18n.ts";

type PluralForms = Partial<Record<Intl.LDMLPluralRule, string>>;

/** A `catalog.{language}.json`. */
export interface Catalog {
  /** Says who wrote it. */
  about: string;
  /** By the key of `t`, or by the English plural of `plural`. */
  texts: Record<string, string | PluralForms>;
  /** By the core's English message, with a placeholder wherever that has a value. */
  messages: Record<string, string>;
}

export function languageOf({ texts, messages }: Catalog, locale: string): Language {
  const entries = new Map(Object.entries(texts));
  const rules = new Intl.PluralRules(locale);
  let patterns: ReturnType<typeof patternsOf> | undefined;

  function text(key: string, count = 0): string | undefined {
    const entry = entries.get(key);
    return typeof entry === "object" ? (entry[rules.select(count)] ?? entry.other) : entry;
  }

  function message(english: string): string {
    patterns ??= patternsOf(messages);
    for (const { pattern, translation } of patterns) {
      const match = pattern.exec(english);
      if (!match) continue;
      const values = { ...match.groups };
      if (values.cause) values.cause = message(values.cause);
      return fill(translation, values);
    }
    return english;
  }

  return { locale, text, message };
}

/** Those with the most fixed text come first, since a placeholder of a shorter one could swallow the difference. */
function patternsOf(messages: Catalog["messages"]) {
  const fixedLength = (english: string) => english.replace(/\{\w+\}/g, "").length;
  return Object.entries(messages)
    .sort(([a], [b]) => fixedLength(b) - fixedLength(a))
    .map(([english, translation]) => {
      const source = english.replace(/[.*+?^$()|[\]\\]/g, "\\$&").replace(/\{(\w+)\}/g, "(?<$1>.+?)");
      return { pattern: new RegExp(`^${source}$`, "s"), translation };
    });
}
