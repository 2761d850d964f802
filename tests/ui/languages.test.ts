import { afterEach, expect, test, vi } from "vitest";
import { language, plural, t, tMessage } from "../../src/locales/i18n.ts";
import { localeFor, preferredLanguage } from "../../src/locales/negotiate.ts";
import { switchLanguage } from "../../src/locales/switch-language.ts";
import { format } from "../../src/ui/dates.ts";
import { formatBytes, formatList } from "../../src/ui/formats.ts";
import { message, verbatim } from "../../worker/contract/message.ts";

afterEach(() => {
  language.value = {};
  vi.restoreAllMocks();
});

function browseIn(...tags: string[]) {
  vi.spyOn(navigator, "languages", "get").mockReturnValue(tags);
  return switchLanguage(null);
}

test.each([
  [["de-AT", "en"], "de", "de-AT"],
  [["es-419"], "es", "es-419"],
  [["zh"], "zh-Hans", "zh-Hans"],
  [["zh-CN"], "zh-Hans", "zh-Hans-CN"],
  [["zh-Hans-SG"], "zh-Hans", "zh-Hans-SG"],
  [["zh-TW", "es"], "es", "es"],
  [["fr-CH", "de", "en"], "de", "de-CH"],
  [["fr-CH", "de-DE"], "de", "de-DE"],
  [["ko-KR", "de"], "de", "de"],
  [["ja-JP", "en-GB", "de"], "en", "en-GB-u-hc-h23"],
  [["de_DE@euro"], "de", "de-DE"],
  [["not a tag", "ru"], "en", "en-u-hc-h23"],
])("a browser set to %j gets %s, formatted as %s", (tags, code, locale) => {
  expect(preferredLanguage(["en", "de", "es", "zh-Hans"], tags)).toBe(code);
  expect(localeFor(code, tags)).toBe(locale);
});

test("a count takes the form that its language has for it", async () => {
  const notes = () => [0, 1, 2, 1_000_000].map((count) => plural(count, "{count} note", "{count} notes"));
  await browseIn("en-US");
  expect(notes()).toEqual(["0 notes", "1 note", "2 notes", "1,000,000 notes"]);
  await browseIn("de");
  expect(notes()).toEqual(["0 Notizen", "1 Notiz", "2 Notizen", "1.000.000 Notizen"]);
  await browseIn("es");
  expect(notes()).toEqual(["0 notas", "1 nota", "2 notas", "1.000.000 de notas"]);
  await browseIn("zh");
  expect(notes()).toEqual(["0 条笔记", "1 条笔记", "2 条笔记", "1,000,000 条笔记"]);
});

test("dates, sizes and lists follow a change of language", async () => {
  const month = format({ month: "long" });
  const samples = () => [
    month(new Date(2026, 0, 15)),
    formatBytes(1_500_000).replace(/\s/, " "),
    formatList(["a", "b"]),
  ];
  await browseIn("en-US");
  expect(samples()).toEqual(["January", "1.5 MB", "a and b"]);
  await browseIn("de-AT");
  expect(samples()).toEqual(["Jänner", "1,5 MB", "a und b"]);
});

test("the last choice wins, though an earlier one's catalog comes later", async () => {
  await Promise.all([switchLanguage("es"), switchLanguage("en")]);
  expect([document.documentElement.lang, t("Save")]).toEqual(["en", "Save"]);
});

test("a suffix tells two meanings apart, and is never shown", async () => {
  expect([t("Archive"), t("Archive|verb")]).toEqual(["Archive", "Archive"]);
  await browseIn("de");
  expect([t("Archive"), t("Archive|verb"), t("Unknown|noun")]).toEqual(["Archiv", "Archivieren", "Unknown"]);
});

test("the core's messages are translated by their codes, whatever their English", async () => {
  await browseIn("de");
  const taken = message("user.username-taken", "Reworded: {username}", { username: "{a.b}" });
  expect(tMessage(taken)).toBe("Der Benutzername „{a.b}“ ist vergeben.");
  expect(tMessage(verbatim('The username "a.b" is taken.'))).toBe('The username "a.b" is taken.');
});

test("a message's cause is translated, and its numbers choose a plural and are formatted", async () => {
  await browseIn("de");
  const wait = (count) => message("auth.too-many-attempts", "Wait {count}.", { count });
  expect(tMessage(wait(1))).toBe("Zu viele Versuche. Versuche es in 1 Minute noch einmal.");
  expect(tMessage(message("app.internal-error", "Oops: {cause}", { cause: wait(1200) }))).toMatch(
    /^In Satchel .*: Zu viele Versuche. Versuche es in 1\.200 Minuten noch einmal.$/,
  );
});

test("a message of another release stays English if its code or its parameters are unknown", async () => {
  await browseIn("de");
  expect(tMessage(message("note.brand-new", "It is new."))).toBe("It is new.");
  expect(tMessage(message("constructor", "It is odd."))).toBe("It is odd.");
  expect(tMessage(message("user.username-taken", "{name} is taken.", { name: "ada" }))).toBe("ada is taken.");
});
