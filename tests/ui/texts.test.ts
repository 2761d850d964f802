// @vitest-environment node
import { describe, expect, test } from "vitest";
import { catalogProblems, readCatalogs } from "../../scripts/texts/catalogs.mjs";
import { readCoreMessages, readUiTexts } from "../../scripts/texts/extract.mjs";
import { LANGUAGES } from "../../src/locales/languages.ts";

describe("the app", () => {
  const { texts, problems } = readUiTexts();
  const source = { texts, coreMessages: readCoreMessages() };
  const catalogs = readCatalogs();

  test("has no text that escapes translation", () => expect(problems).toEqual([]));

  test("offers English and each language that has a catalog", () =>
    expect(Object.keys(LANGUAGES).sort()).toEqual(["en", ...Object.keys(catalogs)].sort()));

  test.each(Object.keys(catalogs))("lacks no text in %s, whose catalog says who wrote it", (code) => {
    expect(catalogProblems(code, catalogs, source)).toEqual([]);
    expect(catalogs[code].about).toMatch(/written by/i);
  });
});

describe("the check", () => {
  test("finds text that escapes translation", () => {
    const code = `const early = t("Early");
      const A = ({ name }) => <p title="Hint" class="not shown">Hello {name ? t(name) : "nobody"} · <code>npm</code></p>;
      const B = () => <img alt={\`Photo \${t("Notes")}\`} aria-label={plural(2, "Note", "Notes")} />;`;
    expect(readUiTexts([["a.tsx", code]]).problems.toSorted()).toEqual([
      "a.tsx:1: called as the module loads, before the language is known",
      'a.tsx:2: "Hello" is outside t()',
      'a.tsx:2: "Hint" is outside t()',
      'a.tsx:2: "nobody" is outside t()',
      "a.tsx:2: the key is not a literal",
      'a.tsx:3: "Notes" is a key of both t and plural',
      'a.tsx:3: "Photo" is outside t()',
    ]);
  });

  test("finds each fault of a catalog", () => {
    const code = `() => [t("Save"), t("Open"), t("Hi {name}"), plural(1, "{count} note", "{count} notes")]`;
    const source = {
      texts: readUiTexts([["a.ts", code]]).texts,
      coreMessages: readCoreMessages([["b.ts", `fail(\`Wait \${n} \${unit}.\`, "Full.")`]]),
    };
    const es = {
      texts: {
        Open: " ",
        "Hi {name}": "Hola {nombre}",
        "{count} notes": { one: "{count} nota", other: "{count} notas" },
        Gone: "Ido",
      },
      messages: { "Wait {minutes} {_minutes}.": "Espera {minutes} min.", "Reworded.": "Otro." },
    };
    expect(catalogProblems("es", { es, de: { messages: { "Full.": "Voll." } } }, source)).toEqual([
      'missing "Save" a.ts:1',
      'empty "Open"',
      'other placeholders than "Hi {name}"',
      'wrong plural forms "{count} notes" {many,one,other}',
      'unused "Gone"',
      'not in the core "Reworded."',
      'missing message "Full."',
    ]);
  });
});
