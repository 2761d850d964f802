/** Each under its own name. The key is the page's `lang`, and but for English it names a `catalog.{key}.json`. */
export const LANGUAGES = { en: "English", de: "Deutsch", es: "Español", "zh-Hans": "简体中文" };

/** With `auto` the browser decides. */
export type LanguageChoice = keyof typeof LANGUAGES | "auto";
