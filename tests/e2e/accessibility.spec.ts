import { expectAccessible } from "./support/axe.ts";
import { api, cards, choose, expect, PHONE, richComposer, seed, test } from "./support/fixtures.ts";
import { photo, sound, store } from "./support/media.ts";

const CALLOUTS = ["NOTE", "TIP", "IMPORTANT", "WARNING", "CAUTION"].map((kind) => `> [!${kind}]\n> text`).join("\n\n");

async function furnish(page) {
  const [{ name }, binned] = await seed(page, [
    { title: "Plans", location: { latitude: 1 }, content: "first" },
    "binned",
    { content: "archived", state: "ARCHIVED" },
  ]);
  const content = `- [x] pack #trip/japan\n- [ ] go[^1] $x$ [link](https://example.org)\n\n\`\`\`js\nconst a = "b"; // c\n\`\`\`\n${CALLOUTS}\n\n[^1]: Soon.`;
  await api(page, "PATCH", name, { content });
  await api(page, "DELETE", binned.name);
  await api(page, "POST", "users/owner/views", { title: "View", filter: "pinned" });
  for (const file of [await photo(page, "a.jpg"), sound("b.wav", 1)]) await store(page, file, name);
  await expect(cards(page).getByRole("img")).toBeAttached();
  return name;
}

test("every screen passes axe", async ({ page, host }) => {
  await expectAccessible(page);
  const name = await furnish(page);
  for (const [path, text] of [
    ["", "Plans"],
    [name, "Soon."],
    ["?q=pack", "Save as view"],
    ["?q=pakc", "Did you mean"],
    ["tasks", "go"],
    ["files", "b.wav"],
    ["archive", "archived"],
    ["trash", "binned"],
    ["settings", "Theme"],
    ["settings/storage", "Compact now"],
    ["settings/backup", "Never."],
  ]) {
    await page.goto(`${host.url}#/${path}`);
    await expect(page.getByRole("main")).toContainText(text);
    await expectAccessible(page);
  }
});

test("every dialog and mode passes axe", async ({ page }) => {
  await furnish(page);
  const button = (name) => page.getByRole("button", { name, exact: true }).click();
  const fromMenu = (menu, name) => button(menu).then(() => page.getByRole("menuitem", { name }).click());
  for (const [open, role] of [
    [() => richComposer(page).then(() => page.keyboard.type("/")), "listbox"],
    [() => button("More actions"), "menu"],
    [() => button("Command palette"), "dialog"],
    [() => button("a.jpg"), "dialog"],
    [() => page.keyboard.press("?"), "dialog"],
    [() => choose(cards(page), "History"), "deletion"],
    [() => choose(cards(page), "Title, date and place"), "dialog"],
    [() => choose(cards(page), "Export"), "dialog"],
    [() => fromMenu("Actions for #trip", "Colour"), "dialog"],
    [() => fromMenu("Actions for View", "Edit"), "dialog"],
    [() => button("Full screen"), "toolbar"],
    [() => choose(cards(page), "Select"), "status"],
    [() => button("Edit"), "list"],
  ]) {
    await open();
    await expect(page.getByRole(role).last()).toBeVisible();
    await expectAccessible(page);
    await page.keyboard.press("Escape");
  }
});

test.describe("on a phone", () => {
  test.use({ deviceOptions: PHONE });

  test("the timeline and the drawer pass axe", async ({ page }) => {
    await furnish(page);
    await expectAccessible(page);
    await page.getByRole("button", { name: "Open menu" }).tap();
    await expectAccessible(page);
  });
});
