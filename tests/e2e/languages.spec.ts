import { readFileSync } from "node:fs";
import { PASSWORD } from "../api/support/client.ts";
import { api, bodies, composer, expect, openApp, richComposer, seed } from "./support/fixtures.ts";
import { builtFile } from "./support/host.ts";
import { test } from "./support/server.ts";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const link = (page, name) => page.getByRole("link", { name, exact: true });
const fetchedCatalogs = (host) => new Set(host.requests.flatMap((url) => /catalog\.([a-z]+)/.exec(url)?.[1] ?? []));

test.describe("in an Austrian browser", () => {
  test.use({ deviceOptions: { locale: "de-AT" } });

  test("the first frame is German, with the region's dates, plurals and the core's errors", async ({
    device,
    host,
  }) => {
    const page = await device.context.newPage();
    await page.addInitScript(() =>
      new MutationObserver(() => {
        const main = document.querySelector("main");
        if (main) window.firstFrame ??= { lang: document.documentElement.lang, text: main.textContent };
      }).observe(document, { childList: true, subtree: true }),
    );
    await page.goto(host.url);
    await expect(button(page, "Speichern")).toBeVisible();
    expect(await page.evaluate(() => window.firstFrame)).toEqual({
      lang: "de",
      text: expect.stringContaining("Speichern"),
    });
    expect([...fetchedCatalogs(host)]).toEqual(["de"]);

    await seed(page, [{ content: "alt", createTime: "2020-01-15T14:30:00Z" }]);
    await expect(page.getByText("15. Jän. 2020, 14:30")).toBeVisible();
    await page.goto(`${host.url}#/settings/storage`);
    await expect(page.getByText(/^1 Notiz, /)).toBeVisible();
    await expect(page.getByText(/^0 Dateien, /)).toBeVisible();

    await page.goto(`${host.url}#/settings/backup`);
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Dateien wählen").click()]);
    await chooser.setFiles({ name: "leer.zip", mimeType: "application/zip", buffer: Buffer.from("PK\x03\x04 kaputt") });
    await expect(page.getByText("Dieses ZIP ist unvollständig oder beschädigt").first()).toBeVisible();
  });

  test("the second start is German though it is offline, and the offline copy was never finished", async ({
    page,
    device,
    host,
  }) => {
    await seed(page, ["schon da"]);
    await host.stop();
    await page.close();
    const offline = await device.open(host.url);
    await expect(bodies(offline)).toHaveText(["schon da"]);
    await expect(button(offline, "Speichern")).toBeVisible();
  });

  test("a catalog that is broken leaves the app in English", async ({ device, host }) => {
    const catalog = builtFile("/assets/catalog.de");
    host.overrides.set(catalog, { type: "text/html", body: "Not here" });
    const page = await openApp(device, host.url);
    await expect(button(page, "Save")).toBeVisible();
    await expect(page.locator("html")).toHaveAttribute("lang", "en");
  });

  test("a catalog that stalls does not hold up the start, and is used when it comes", async ({ device, host }) => {
    const release = host.hold(/catalog\.de/);
    const page = await device.context.newPage();
    await page.goto(host.url, { waitUntil: "commit" });
    await expect(button(page, "Save")).toBeVisible();
    release();
    await expect(button(page, "Speichern")).toBeVisible();
  });

  test("the screen of a start that fails is German", async ({ device, host }) => {
    const page = await device.open(host.url.replace("localhost", "insecure.test"));
    await expect(page.getByRole("heading", { name: "Satchel braucht eine sichere Adresse" })).toBeVisible();
  });
});

test("Settings overrides the browser at once, and at the next start, offline too", async ({ page, host }) => {
  await link(page, "Settings").click();
  await expect(page.getByText("The translations were written by an AI model.")).toBeVisible();
  expect([...fetchedCatalogs(host)]).toEqual([]);
  await page.getByLabel("Language").selectOption("Español");
  await expect(link(page, "Papelera")).toBeVisible();
  await page.getByLabel("Idioma").selectOption("El del navegador");
  await page.getByLabel("Language").selectOption("简体中文");
  await link(page, "笔记").click();

  await host.stop();
  await page.reload();
  await expect(button(page, "保存")).toBeVisible();
  await expect(page.locator("html")).toHaveAttribute("lang", "zh-Hans");
});

const MIXED = `# عنوان

فقرة #work و [رابط](https://example.org) \`f(x);\`

English paragraph

- بند
- English item
- 123

1. [x] مهمة

> ציטוט

> [!note]
> הערה

| ראשון | שני |
|---|---|
| א | ב |

\`\`\`
שורה = 1;
\`\`\``;

/** Where a text is drawn within an element. */
const boxOf = (scope, text) =>
  scope.evaluate((root, text) => {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const at = walker.currentNode.data.indexOf(text);
      if (at < 0) continue;
      const range = new Range();
      range.setStart(walker.currentNode, at);
      range.setEnd(walker.currentNode, at + text.length);
      return range.getBoundingClientRect().toJSON();
    }
    throw new Error(`${text} is not there`);
  }, text);

async function expectSides(scope, { left = [], right = [] }) {
  const { x, width } = await scope.boundingBox();
  const sideOf = async (text) => [text, (await boxOf(scope, text)).x > x + width / 2 ? "right" : "left"];
  const expected = [...left.map((text) => [text, "left"]), ...right.map((text) => [text, "right"])];
  expect(await Promise.all([...left, ...right].map(sideOf))).toEqual(expected);
}

async function expectLeftToRight(scope, ...texts) {
  const places = await Promise.all(texts.map(async (text) => (await boxOf(scope, text)).x));
  expect(places, texts.join(" < ")).toEqual(places.toSorted((a, b) => a - b));
}

async function expectMixedLayout(note) {
  await expectSides(note, {
    right: ["عنوان", "فقرة", "بند", "123", "مهمة", "ציטוט", "הערה", "ראשון"],
    left: ["English paragraph", "English item", "שורה"],
  });
  await expectLeftToRight(note, "f(x", ";", "رابط", "#", "work", "فقرة");
  await expectLeftToRight(note, "שני", "ראשון");
  // The marker of an item that runs against its list needs room on its own side.
  expect((await boxOf(note, "English item")).x).toBeGreaterThan((await boxOf(note, "English paragraph")).x + 16);
}

test("a mixed note is laid out block by block: read, exported and edited", async ({ page, device }) => {
  const [{ name }] = await seed(page, [MIXED]);
  await expectMixedLayout(bodies(page));
  await expectSides(bodies(page), { right: ["Note"] });
  expect((await page.getByRole("checkbox").boundingBox()).x).toBeGreaterThan((await boxOf(bodies(page), "مهمة")).right);

  const editor = await richComposer(page);
  await editor.fill(MIXED);
  await expectSides(editor, {
    right: ["عنوان", "فقرة", "بند", "مهمة", "ציטוט"],
    left: ["English paragraph", "English item"],
  });
  await editor.fill("```\nשורה = 1;\n```");
  await expectSides(editor, { left: ["שורה"] });
  await composer(page).fill("");

  await page.locator(`article:has(a[href="#/${name}"])`).getByRole("button", { name: "More actions" }).click();
  await page.getByRole("menuitem", { name: "Export" }).click();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Save .html").click()]);
  const exported = await device.context.newPage();
  await exported.setContent(readFileSync(await download.path(), "utf8"));
  await expectMixedLayout(exported.locator(".prose"));
});

test("titles, tasks and the UI's sentences keep right-to-left text in order", async ({ page, host }) => {
  const [{ name }] = await seed(page, [{ title: "כותרת!", content: "- [ ] משימה\n- [ ] errand" }]);
  await expectSides(page.getByRole("article"), { right: ["כותרת"] });
  await expectLeftToRight(page.getByRole("article"), "!", "כותרת");

  await link(page, "Tasks").click();
  await expectSides(page.locator(".task-group"), { right: ["משימה"], left: ["errand"] });

  await api(page, "PATCH", name, { title: "", content: "[[שלום!]]" });
  await page.goto(`${host.url}#/${name}`);
  await page.getByTitle("No note has this title.", { exact: false }).click();
  const toast = page.getByRole("status").filter({ hasText: "created" });
  await expectLeftToRight(toast, "“", "!", "שלום", "”", "created");
});

test("a server honours the choice before sign-in, and lays out a public page block by block", async ({
  device,
  server,
}) => {
  const page = await device.open(server.origin);
  await page.evaluate(() => localStorage.setItem("satchel:language", "es"));
  await page.reload();
  await page.getByLabel("Nombre de usuario").fill("ana");
  await page.getByLabel("Contraseña").fill(PASSWORD);
  await button(page, "Crear cuenta").click();
  await page.getByRole("textbox", { name: "Nueva nota" }).fill(MIXED);
  await button(page, "Guardar").click();
  await page.getByRole("button", { name: "Más acciones" }).click();
  await page.getByRole("menuitem", { name: "Compartir…" }).click();
  const [response] = await Promise.all([
    page.waitForResponse((response) => /\/shares$/.test(response.url()) && response.request().method() === "POST"),
    button(page, "Crear enlace").click(),
  ]);
  await page.goto(`${server.origin}/memos/shares/${(await response.json()).name.split("/").at(-1)}`);
  await expectMixedLayout(page.getByRole("article"));
});
