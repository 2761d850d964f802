import { readdirSync, readFileSync } from "node:fs";
import { placeholdersOf } from "./extract.mjs";

const FOLDER = "src/locales";

/** By language. */
export const readCatalogs = () =>
  Object.fromEntries(
    readdirSync(FOLDER).flatMap((name) => {
      const code = /^catalog\.(.+)\.json$/.exec(name)?.[1];
      return code ? [[code, JSON.parse(readFileSync(`${FOLDER}/${name}`, "utf8"))]] : [];
    }),
  );

/** A line for each thing that is wrong with one language's catalog. */
export function catalogProblems(language, catalog, { texts, messages }) {
  const forms = new Intl.PluralRules(language).resolvedOptions().pluralCategories.toSorted();
  return [...entryProblems(catalog.texts, texts, forms), ...entryProblems(catalog.messages, messages, forms)];
}

function entryProblems(entries, wanted, forms) {
  const problems = [];
  const report = (problem, key, detail = "") => problems.push(`${problem} ${JSON.stringify(key)} ${detail}`.trim());

  function compare(key, english, translation) {
    if (typeof translation !== "string" || !translation.trim()) report("empty", key);
    else if (String(placeholdersOf(translation)) !== String(placeholdersOf(english)))
      report("other placeholders than", key);
  }

  // A text's key is its English.
  for (const [key, { place, one, english = key }] of wanted) {
    const entry = Object.hasOwn(entries, key) ? entries[key] : undefined;
    if (entry === undefined) report("missing", key, one ? `{${forms}} ${place}` : place);
    else if (!one) compare(key, english, entry);
    else if (String(Object.keys(entry).sort()) !== String(forms)) report("wrong plural forms", key, `{${forms}}`);
    else for (const form of forms) compare(key, english, entry[form]);
  }
  for (const key of Object.keys(entries)) {
    if (!wanted.has(key)) report("unused", key);
  }
  return problems;
}
