import { type Catalog, languageOf } from "./catalog.ts";
import { language } from "./i18n.ts";
import { localeFor, preferredLanguage } from "./negotiate.ts";

/** Reached by `import()` alone, so that it is one file with what it imports. The service worker knows it by its name. */

const CATALOGS = new Map(
  Object.entries(import.meta.glob<Catalog>("./catalog.*.json", { import: "default" })).map(([path, load]) => [
    path.slice("./catalog.".length, -".json".length),
    load,
  ]),
);
const OFFERED = ["en", ...CATALOGS.keys()];

let latest: string | undefined;

/** Redraws the UI in the chosen language, or else the browser's. If the catalog cannot be had, it rejects. */
export async function switchLanguage(choice: string | null): Promise<void> {
  const code = OFFERED.find((offered) => offered === choice) ?? preferredLanguage(OFFERED, navigator.languages);
  latest = code;
  const catalog = await CATALOGS.get(code)?.();
  if (latest !== code) return;
  const locale = localeFor(code, navigator.languages);
  document.documentElement.lang = code;
  language.value = catalog ? languageOf(catalog, locale) : { locale };
}
