import { recall } from "../api/shelf.ts";

/** Each under its own name. The key is the page's `lang`, and but for English it names a `catalog.{key}.json`. */
export const LANGUAGES = { en: "English", de: "Deutsch", es: "Español", "zh-Hans": "简体中文" };

/** With `auto` the browser decides. */
export type LanguageChoice = keyof typeof LANGUAGES | "auto";

export function storedChoice(): LanguageChoice {
  const stored = recall("language") ?? "";
  return Object.hasOwn(LANGUAGES, stored) ? (stored as LanguageChoice) : "auto";
}

/** Not through the shelf, which keeps nothing on a server's page: the sign-in page needs it, and it is no secret. */
export function storeChoice(choice: LanguageChoice): void {
  if (choice === "auto") localStorage.removeItem("satchel:language");
  else localStorage.setItem("satchel:language", choice);
}
