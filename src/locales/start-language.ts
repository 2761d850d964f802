import { language } from "./i18n.ts";

/** Fetches nothing for a browser that is set to English. It never rejects: without a catalog the UI stays English. */
export async function startLanguage(choice: string | null): Promise<void> {
  const locale = navigator.language;
  if (!choice && /^en(-[A-Z]{2})?$/.test(locale)) {
    language.value = { locale };
    return;
  }
  await import("./switch-language.ts").then((loaded) => loaded.switchLanguage(choice)).catch(console.warn);
}
