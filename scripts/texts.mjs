// Lists what the catalogs lack or have too much of: `npm run texts`, or `npm run texts -- de` for one language.
import { catalogProblems, readCatalogs } from "./texts/catalogs.mjs";
import { readCoreMessages, readUiTexts } from "./texts/extract.mjs";

const wanted = process.argv.slice(2);
const ui = readUiTexts();
const core = readCoreMessages();
const catalogs = readCatalogs();
const source = { texts: ui.texts, messages: core.messages };
const reports = Object.keys(catalogs)
  .filter((code) => wanted.length === 0 || wanted.some((start) => code.startsWith(start)))
  .map((code) => [`src/locales/catalog.${code}.json`, catalogProblems(code, catalogs[code], source)]);

for (const [title, lines] of [["texts", ui.problems], ["messages", core.problems], ...reports]) {
  console.log([`${title}: ${lines.length || "nothing"} to mend`, ...lines].join("\n  "));
  if (lines.length > 0) process.exitCode = 1;
}
