import { recall } from "../api/shelf.ts";
import { language } from "./i18n.ts";

/** Fetches nothing for a browser that is set to English. It never rejects: without a catalog the UI stays English. */
export async function startLanguage(): Promise<void> {
  const [choice, locale] = [recall("language"), navigator.language];
  if (!choice && /^en(-[A-Z]{2})?$/.test(locale)) language.value = { locale };
  else await import("./switch-language.ts").then((loaded) => loaded.switchLanguage(choice)).catch(console.warn);
}
