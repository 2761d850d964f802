import type { Message } from "../../worker/contract/message.ts";
import { fill, type Language } from "./i18n.ts";

type PluralForms = Partial<Record<Intl.LDMLPluralRule, string>>;
type Entries = Record<string, string | PluralForms>;

/** A `catalog.{language}.json`. */
export interface Catalog {
  /** Says who wrote it. */
  about: string;
  /** By the key of `t`, or by the English plural of `plural`. */
  texts: Entries;
  /** By the code of the core's message. */
  messages: Entries;
}

export function languageOf({ texts, messages }: Catalog, locale: string): Language {
  const rules = new Intl.PluralRules(locale);

  function lookUp(entries: Entries, key: string, count = 0): string | undefined {
    const entry = Object.hasOwn(entries, key) ? entries[key] : undefined;
    return typeof entry === "object" ? (entry[rules.select(count)] ?? entry.other) : entry;
  }

  function translate({ text, code = "", params = {} }: Message): string {
    const template = lookUp(messages, code, Number(params.count));
    if (template === undefined) return text;
    const values: Record<string, string | number> = {};
    for (const [, name = ""] of template.matchAll(/\{(\w+)\}/g)) {
      const value = params[name];
      // Another release may have given the same code other parameters.
      if (value === undefined) return text;
      values[name] = typeof value === "object" ? translate(value) : value;
    }
    return fill(template, values);
  }

  return { locale, text: (key, count) => lookUp(texts, key, count), message: translate };
}
