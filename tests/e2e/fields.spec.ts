import { api, expect, openApp, test } from "./support/fixtures.ts";
import { delaySaves, savesDone } from "./support/slow-saves.ts";
import { button } from "./support/transfer.ts";
import { expectValues, goTo, plant, row, showTree } from "./support/tree.ts";

const FIELDS = {
  "^field:town": "text",
  "^field:price": "number",
  "^field:due": "date",
  "^field:paid": "checkbox",
  "^field:status": "choice: Open, Doing, Done",
  "^field:owner": "note",
};

const type = (page, text) => page.keyboard.type(text, { delay: 100 });

/** Opens the fields of the note "Roof", and gives a way to find each. */
async function openFields(page, place, values = {}) {
  const names = await plant(page, {
    Jobs: ["root", {}, { ...FIELDS, viewType: "table" }],
    Roof: ["Jobs", {}, values],
    Bob: [undefined],
  });
  await goTo(page, place === "form" ? names.Roof : names.Jobs);
  await delaySaves(page);
  const label = (key) => (place === "form" ? key : `${key} of Roof`);
  return { ...names, label, field: (key) => page.getByLabel(label(key), { exact: true }) };
}

for (const place of ["form", "table"]) {
  test(`every kind of field in a ${place} takes keys while saves are slow`, async ({ page }) => {
    const { Roof, Bob, field, label } = await openFields(page, place);
    await field("town").focus();
    await type(page, "Ne\nw\n York\n");
    await field("price").focus();
    await type(page, "7\n,5");
    await field("due").focus();
    await type(page, "11172027");
    await field("paid").focus();
    await type(page, "   ");
    await field("status").focus();
    for (const key of ["ArrowDown", "ArrowDown", "ArrowDown"]) await page.keyboard.press(key, { delay: 60 });
    await button(page, `Choose a note for ${label("owner")}`).press("Enter");
    await type(page, "bob\n");

    const values = { town: "New York", price: "7.5", due: "2027-11-17", status: "Done" };
    await expectValues(page, Roof, { ...values, paid: "true", owner: Bob });
    await savesDone(page);
    await expectValues(page, Roof, { ...values, paid: "true" });
    for (const [key, value] of Object.entries(values)) await expect(field(key)).toHaveValue(value);
    await expect(field("paid")).toBeChecked();
  });
}

test("what cannot be stored is refused, and the stored value stays", async ({ page }) => {
  const stored = { price: "8.5", due: "2026-03-05" };
  const { Roof, field } = await openFields(page, "form", stored);
  for (const [key, keys, refusal] of [
    ["price", ["End", "-", "9", "Enter"], "“8.5-9” was not saved"],
    ["price", ["Control+a", "1", ",", "2", "0", "0", "Tab"], "“1,200” was not saved"],
    ["due", ["Backspace", "Enter"], "The date was not saved"],
    ["due", ["ArrowRight", "ArrowRight", "2", "7", "Enter"], "The date was not saved"],
  ]) {
    await field("town").focus();
    await field(key).focus();
    for (const one of keys) await page.keyboard.press(one);
    await expect(page.getByRole("alert")).toContainText(refusal);
    await expect(field(key)).toHaveValue(stored[key]);
    await button(page, "Dismiss").click();
  }
  await savesDone(page);
  await expectValues(page, Roof, stored);

  await field("due").focus();
  for (const key of ["Backspace", "Tab", "Backspace", "Tab", "Backspace", "Enter"]) await page.keyboard.press(key);
  await expect.poll(async () => (await api(page, "GET", Roof)).attributes.map(({ key }) => key)).not.toContain("due");
});

test("another tab's value does not replace half a date, and shows once the typing is over", async ({
  page,
  device,
  host,
}) => {
  const { Roof, field } = await openFields(page, "form");
  await field("due").focus();
  await type(page, "11");
  const other = await openApp(device, host.url);
  const set = (key, value) => api(other, "POST", `${Roof}/attributes:set`, { key, values: [value] });
  await set("due", "2020-01-01");
  await set("town", "Bath");
  await expect(field("town")).toHaveValue("Bath");
  await type(page, "172027");
  await expectValues(page, Roof, { due: "2027-11-17" });
  await set("due", "2030-02-03");
  await expect(field("due")).toHaveValue("2030-02-03");
});

test("titles, the side panel, a calendar's month and settings take keys while saves are slow", async ({ page }) => {
  const { Jobs, Roof } = await openFields(page, "form");
  await page.getByRole("main").getByRole("textbox", { name: "Title" }).press("End");
  await type(page, " and ");
  await page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
  await expect(page).toHaveTitle(/Roof and/);
  await type(page, "wall");

  await button(page, "Side panel").click();
  await button(page, "Add an attribute").click();
  await type(page, "size");
  await page.getByRole("dialog").getByLabel("Value").focus();
  await type(page, "12 m\n");
  await expectValues(page, Roof, { size: "12 m" });
  expect((await api(page, "GET", Roof)).title).toBe("Roof and wall");

  await showTree(page);
  await row(page, "Jobs").press("F2");
  await type(page, "To do\n");
  await expect(row(page, "To do")).toBeVisible();

  await goTo(page, Jobs);
  await button(page, "Calendar").click();
  await page.getByLabel("Month", { exact: true }).focus();
  await type(page, "11");
  await page.keyboard.press("Tab");
  await type(page, "2031");
  await expect(page.locator("[data-day]").first()).toHaveAttribute("data-day", "2031-11-01");

  await goTo(page, "settings");
  const theme = page.getByRole("combobox", { name: "Theme" });
  await theme.focus();
  for (const key of ["ArrowDown", "ArrowDown"]) await page.keyboard.press(key, { delay: 60 });
  await expect.poll(async () => JSON.stringify(await storedSettings(page))).toContain('"theme":"dark"');
  await savesDone(page);
  await expect(theme).toHaveValue("dark");
});

async function storedSettings(page) {
  const { user } = await api(page, "GET", "auth/me");
  return api(page, "GET", `${user.name}/settings/GENERAL`);
}
