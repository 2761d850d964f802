import { readdirSync, readFileSync } from "node:fs";

const FOLDER = "src/locales";
const PLACEHOLDER = /\{\w+\}/g;
/** Where the core picks a word, such as "minute" or "minutes". A translation leaves it out. */
const ENGLISH_WORD = /\{_\w+\}/g;

/** By language. */
export const readCatalogs = () =>
  Object.fromEntries(
    readdirSync(FOLDER).flatMap((name) => {
      const code = /^catalog\.(.+)\.json$/.exec(name)?.[1];
      return code ? [[code, JSON.parse(readFileSync(`${FOLDER}/${name}`, "utf8"))]] : [];
    }),
  );

/** A line for each thing that is wrong with one language's catalog. */
export function catalogProblems(code, catalogs, { texts, coreMessages }) {
  const catalog = catalogs[code];
  const forms = new Intl.PluralRules(code).resolvedOptions().pluralCategories.toSorted();
  const translatedAnywhere = new Set(Object.values(catalogs).flatMap(({ messages }) => Object.keys(messages)));
  const problems = [];
  const report = (problem, key, detail = "") => problems.push(`${problem} ${JSON.stringify(key)} ${detail}`.trim());

  function compare(key, translation) {
    if (typeof translation !== "string" || !translation.trim()) report("empty", key);
    else if (placeholdersOf(translation) !== placeholdersOf(key.replace(ENGLISH_WORD, "")))
      report("other placeholders than", key);
  }

  for (const [key, { place, one }] of texts) {
    const entry = Object.hasOwn(catalog.texts, key) ? catalog.texts[key] : undefined;
    if (entry === undefined) report("missing", key, one ? `{${forms}} ${place}` : place);
    else if (!one) compare(key, entry);
    else if (String(Object.keys(entry).sort()) !== String(forms)) report("wrong plural forms", key, `{${forms}}`);
    else for (const form of forms) compare(key, entry[form]);
  }
  for (const key of Object.keys(catalog.texts)) if (!texts.has(key)) report("unused", key);

  for (const message of translatedAnywhere) {
    if (!Object.hasOwn(catalog.messages, message)) report("missing message", message);
    else if (!coreMessages.has(message.replace(PLACEHOLDER, "{}"))) report("not in the core", message);
    else compare(message, catalog.messages[message]);
  }
  return problems;
}

const placeholdersOf = (text) => String([...new Set(text.match(PLACEHOLDER))].sort());
