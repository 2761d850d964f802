import { describe, expect, test } from "vitest";
import { catalogProblems, readCatalogs } from "../../scripts/texts/catalogs.mjs";
import { readCoreMessages, readUiTexts } from "../../scripts/texts/extract.mjs";
import { LANGUAGES } from "../../src/locales/languages.ts";

describe("the app", () => {
  const { texts, problems } = readUiTexts();
  const core = readCoreMessages();
  const source = { texts, messages: core.messages };
  const catalogs = readCatalogs();

  test("has no text that escapes translation", () => expect(problems).toEqual([]));

  test("has no message that escapes translation", () => expect(core.problems).toEqual([]));

  test("offers English and each language that has a catalog", () =>
    expect(Object.keys(LANGUAGES).sort()).toEqual(["en", ...Object.keys(catalogs)].sort()));

  test.each(Object.keys(catalogs))("lacks no text in %s, whose catalog says who wrote it", (code) => {
    expect(catalogProblems(code, catalogs[code], source)).toEqual([]);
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

  test("finds messages that cannot be translated", () => {
    const code = `message("a.full", "Full.");
      message("a.full", "Full.");
      message("a.full", "No room.");
      message("a.secret", "Locked.", { title });
      message("a.gap", "No {name}.");
      message("a.built", "No " + name);
      message("a.spread", "No {name}.", { ...values });
      message("a.wait", { one: "{n} day", other: "{n} days" }, { n });
      message("Full", "Full.");`;
    expect(readCoreMessages([["b.ts", code]]).problems).toEqual([
      'b.ts:3: "a.full" has another text at b.ts:1',
      'b.ts:4: "a.secret" has no placeholder for title',
      'b.ts:5: "a.gap" has no parameter for {name}',
      "b.ts:6: the arguments are not literals",
      "b.ts:7: the arguments are not literals",
      'b.ts:8: "a.wait" is a plural without a count',
      'b.ts:9: "Full" is not a code such as note.not-found',
    ]);
  });

  test("finds each fault of a catalog", () => {
    const ui = `() => [t("Save"), t("Open"), t("Hi {name}"), plural(1, "{count} note", "{count} notes")]`;
    const core = `message("a.full", "Full.");
      message("a.taken", "{name} is taken.", { name });
      message("a.wait", { one: "{count} day", other: "{count} days" }, { count });`;
    const source = {
      texts: readUiTexts([["a.ts", ui]]).texts,
      messages: readCoreMessages([["b.ts", core]]).messages,
    };
    const es = {
      texts: {
        Open: " ",
        "Hi {name}": "Hola {nombre}",
        "{count} notes": { one: "{count} nota", other: "{count} notas" },
        Gone: "Ido",
      },
      messages: { "a.taken": "Ya existe.", "a.wait": "{count} días", "a.gone": "Ido." },
    };
    expect(catalogProblems("es", es, source)).toEqual([
      'missing "Save" a.ts:1',
      'empty "Open"',
      'other placeholders than "Hi {name}"',
      'wrong plural forms "{count} notes" {many,one,other}',
      'unused "Gone"',
      'missing "a.full" b.ts:1',
      'other placeholders than "a.taken"',
      'wrong plural forms "a.wait" {many,one,other}',
      'unused "a.gone"',
    ]);
  });
});
