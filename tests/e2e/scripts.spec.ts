import { expectAccessible } from "./support/axe.ts";
import { api, card, expect, readyOffline, request, seed, test, write } from "./support/fixtures.ts";
import { addCode, addExample, show, startListener } from "./support/scripts.ts";

const output = (page) => page.getByRole("status", { name: "Output" });
const runButton = (page) => page.getByRole("button", { name: "Run", exact: true });
const accent = (page) => page.evaluate(() => getComputedStyle(document.body).getPropertyValue("--accent"));

test("a script runs from its page, the palette, a shortcut and a button, offline", async ({ page, host }) => {
  const [note] = await seed(page, ["Hello there"]);
  const source =
    'console.log("logged");\nreturn params.note ? (await api.read(params.note)).content + "!" : { alone: true };';
  const script = await addCode(page, "Shout", "javascript", source);
  await readyOffline(page);
  await host.stop();
  await page.reload();
  await show(page, script);
  await runButton(page).click();
  await expect(output(page)).toContainText(/logged.*"alone": true/s);
  await page.getByText("When it runs").click();
  await page.getByLabel("From a button").click();
  await page.getByLabel("Shortcut").fill("ctrl+k");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert")).toHaveText("“Command palette” has this shortcut.");
  await page.keyboard.press("Alt+w");
  await expect(page.getByLabel("Shortcut")).toHaveValue("Alt+W");
  await expectAccessible(page);

  await show(page, note);
  await expect(card(page, "Hello there")).toBeVisible();
  const ways = {
    keys: () => page.keyboard.press("Alt+w"),
    async palette() {
      await page.keyboard.press("Control+k");
      await page.getByRole("combobox").fill("shout");
      await page.keyboard.press("Enter");
    },
    async button() {
      await page.getByRole("button", { name: "Run a script" }).click();
      await page.getByRole("menuitem", { name: "Run: Shout" }).click();
    },
  };
  for (const [content, run] of Object.entries(ways)) {
    await api(page, "PATCH", note.name, { content });
    await run();
    await expect(page.getByText(`${content}!`)).toBeVisible();
  }
});

test("the limits of time, memory and stack stop a script, and the app answers meanwhile", async ({ page }) => {
  const failureOf = async (source) =>
    (await request(page, "POST", `${(await addCode(page, "Bad", "js", source)).name}:run`)).json.message;
  await show(page, await addCode(page, "Loop", "javascript", 'await api.create({ content: "#began" });\nfor (;;);'));
  await runButton(page).click();
  await expect.poll(async () => (await api(page, "GET", "search?q=%23began")).memos.length).toBe(1);
  await seed(page, [{ content: "written meanwhile" }]);
  await expect(output(page)).toHaveText("Running…");
  expect(await failureOf("const kept = []; for (;;) kept.push(new Uint8Array(1e6))")).toMatch(/more than 64 MB/);
  expect(await failureOf("const deeper = () => deeper() + 1; deeper()")).toMatch(/stack/i);
  expect(await failureOf('await fetch("api/v1/auth/me")')).toBe("ReferenceError: 'fetch' is not defined (line 1)");
  await expect(output(page)).toContainText("stopped after 5 seconds");
});

test("scripts run daily and on new and changed notes, and one that triggers itself is turned off", async ({ page }) => {
  await addCode(page, "Daily", "js", 'await api.create({ content: "Good morning" })', { run: "daily" });
  await expect(page.getByText("Good morning", { exact: true })).toBeVisible();
  await addCode(page, "Stamp", "js", 'await api.label(params.note, "seen", params.event)', { run: "created" });
  await write(page, "A thought");
  await expect(card(page, "A thought")).toContainText(/seen.*created/);
  const source = 'await api.update(params.note, { content: (await api.read(params.note)).content + "!" })';
  const [note] = (await api(page, "GET", "search?q=thought")).memos;
  await addCode(page, "Echo", "js", source, { run: "changed" });
  await api(page, "PATCH", note.name, { content: "Changed" });
  await expect(page.getByText(/“Echo” failed. The script kept triggering itself/)).toBeVisible();
  await page.getByRole("button", { name: "Show", exact: true }).click();
  await expect(page.getByRole("button", { name: "Enable" })).toBeVisible();
  expect((await api(page, "GET", note.name)).content).toBe("Changed!!");
});

test("an imported script waits until it is enabled", async ({ page }) => {
  const script = await addCode(page, "Guest", "js", 'return "it ran"', { run: "button" });
  await page.evaluate(async (name) => {
    const body = await (await fetch("api/v1/export")).blob();
    await fetch(`api/v1/${name}?erase=true`, { method: "DELETE" });
    await fetch("api/v1/imports?filename=notes.zip", { method: "POST", body });
  }, script.name);
  await page.evaluate(() => (location.hash = "#/settings/scripts"));
  await expect(page.getByRole("link", { name: "Review" })).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("link", { name: "Review" }).click();
  await expect(page.getByText("It is not enabled on this device.")).toBeVisible();
  await expect(runButton(page)).toBeHidden();
  await page.getByRole("button", { name: "Enable" }).click();
  await runButton(page).click();
  await expect(output(page)).toHaveText("it ran");
});

test("a theme applies unless it would load a file, and ?safe starts without anything", async ({ page, host }) => {
  const listener = await startListener();
  const plain = await accent(page);
  const theme = await addCode(page, "Teal", "css", ":root { --accent: teal }");
  await show(page, theme);
  await page.getByRole("combobox", { name: "Use as" }).selectOption("Theme");
  await expect.poll(() => accent(page)).toBe("teal");
  const loader = await addCode(page, "Loader", "css", `body { background: u\\72l(http://${listener.address}/) }`, {
    theme: "",
  });
  await show(page, loader);
  await expect(page.getByRole("alert")).toContainText("would load a file");
  const panel = await addCode(page, "Panel", "html", "<p>drawn</p>", { widget: "body" });

  await page.goto(`${host.url}?safe#/${panel.name}`);
  await expect(page.getByText("Safe mode: scripts, widgets and themes are off.")).toBeVisible();
  await addCode(page, "Daily", "js", 'await api.create({ content: "#ran" })', { run: "daily" });
  await expect(page.getByText("Nothing runs in safe mode.")).toBeVisible();
  await expect(page.locator("iframe")).toHaveCount(0);
  await page.getByRole("button", { name: "Manage" }).click();
  await expect(page.getByRole("heading", { name: "Daily" })).toBeVisible();
  expect([await accent(page), (await api(page, "GET", "scripts")).dueIn]).toEqual([plain, 0]);

  await page.getByRole("link", { name: "Leave safe mode" }).click();
  await page.waitForURL((url) => !url.search);
  await expect.poll(() => accent(page)).toBe("teal");
  await expect.poll(async () => (await api(page, "GET", "search?q=%23ran")).memos.length).toBe(1);
  expect(listener.heard).toEqual([]);
  listener.stop();
});

test("the weekly review gathers the week, once a day", async ({ page }) => {
  await seed(page, [
    { content: "Long ago", createTime: "2020-01-01T00:00:00Z" },
    "Planted roses #garden\n\n- [ ] Water them",
  ]);
  await addExample(page, "Weekly review");
  for (let round = 0; round < 2; round++) {
    await page.getByRole("button", { name: "Run a script" }).click();
    await page.getByRole("menuitem").click();
    await expect(card(page, /Planted roses.*garden × 1.*Open tasks.*Water them.*What went well/s)).toBeVisible();
  }
  await expect(page.getByText("Long ago")).toBeHidden();
  expect((await api(page, "GET", "search?q=%23weeklyReview")).memos).toHaveLength(1);
});
