import {
  api,
  card,
  cards,
  choose,
  composer,
  databaseWorker,
  devtools,
  expect,
  expectText,
  openApp,
  richComposer,
  seed,
  storedContents,
  test,
} from "./support/fixtures.ts";
import { delaySaves, savesDone } from "./support/slow-saves.ts";
import { button } from "./support/transfer.ts";
import { goTo, plant, row, showTree } from "./support/tree.ts";

const listed = async (page, state = "NORMAL") => (await api(page, "GET", `memos?state=${state}`)).memos;
const noteCount = async (page) => (await api(page, "GET", "storage")).noteCount;

test("what is typed after Save, an editor, a dialog, a menu or the palette goes to the composer", async ({ page }) => {
  await richComposer(page);
  await page.keyboard.type("first");
  await button(page, "Save").click();
  await expect(cards(page)).toHaveCount(1);
  const before = await listed(page);
  const pressEscape = () => page.keyboard.press("Escape");
  async function leave(open, shown, close) {
    await open();
    await expect(shown).toBeVisible();
    await close();
    await expect(shown).toBeHidden();
  }
  const edit = () => button(cards(page), "Edit").click();
  const editor = page.getByRole("textbox", { name: "Edit note" });
  const openPalette = () => cards(page).press("Control+k");
  for (const [text, lead] of [
    ["ask about plans", async () => {}],
    ["keep it", pressEscape],
    ["a plan", () => leave(edit, editor, pressEscape)],
    ["the end", () => leave(edit, editor, () => button(page, "Done").click())],
    ["call Ann", () => leave(edit, editor, () => button(page, "Done").click())],
    ["just japan", pressEscape],
    ["every day", () => pressEscape().then(() => page.keyboard.press("Alt+g+n"))],
    ["xmas plans", () => leave(edit, editor, pressEscape)],
    ["pay Ann", () => leave(() => choose(cards(page), "Title, date and place"), page.getByRole("dialog"), pressEscape)],
    ["get eggs", () => leave(() => button(page, "More actions").click(), page.getByRole("menu"), pressEscape)],
    ["I agree", () => leave(openPalette, page.getByRole("dialog"), pressEscape)],
  ]) {
    await lead();
    await page.keyboard.type(text);
    await expectText(composer(page), text);
    await page.keyboard.press("Control+a");
    await page.keyboard.press("Backspace");
  }
  await expect(page.getByRole("region", { name: "Selection" })).toBeHidden();
  expect(await listed(page)).toEqual(before);
  expect(await noteCount(page)).toBe(1);
});

test("typing on a note's page or in the tree goes to the composer, and a letter with Alt acts", async ({ page }) => {
  const { Plans } = await plant(page, { Plans: "root" });
  await goTo(page, Plans);
  await expect(cards(page)).toBeFocused();
  await page.keyboard.type("ask about plans");
  await expectText(composer(page), "ask about plans");
  await showTree(page);
  await row(page, "Plans").focus();
  await page.keyboard.type("plan c++");
  await expectText(composer(page), "ask about plansplan c++");
  expect(await noteCount(page)).toBe(1);
  expect(await listed(page, "ARCHIVED")).toEqual([]);
  await goTo(page, Plans);
  await cards(page).press("Alt+a");
  await expect(page.getByText("Note archived")).toBeVisible();
});

test("keys act on no note that got the focus from a menu or an editor", async ({ page }) => {
  await seed(page, ["first"]);
  await richComposer(page);
  const before = await listed(page);
  await button(page, "More actions").click();
  await expect(page.getByRole("menu")).toBeVisible();
  await page.keyboard.press("Escape");
  await page.keyboard.type("ask");
  await expectText(composer(page), "ask");
  await button(cards(page), "Edit").click();
  await button(page, "Done").click();
  await expect(cards(page)).toBeFocused();
  await page.keyboard.press("Delete");
  await page.keyboard.press("p");
  await expectText(composer(page), "askp");
  expect(await listed(page)).toEqual(before);
});

test("keys act on the card that j or Tab has chosen, and not on the one that takes its place", async ({ page }) => {
  await seed(page, ["four", "three", "two", "one"]);
  await richComposer(page);
  await page.keyboard.press("Escape");
  await page.keyboard.type("jj");
  await page.keyboard.press("Alt+a");
  await expect(card(page, "three")).toBeFocused();
  await page.keyboard.press("Delete");
  await page.keyboard.press("j");
  await page.keyboard.press("Alt+a");
  await expect(card(page, "four")).toBeFocused();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Alt+a");
  await expect(cards(page)).toHaveText([/one/]);
  expect(await listed(page, "ARCHIVED")).toHaveLength(3);
});

test("typing goes on in a table's row that leaves the search, until the focus leaves the table", async ({ page }) => {
  const { Roof, Wall } = await plant(page, { Roof: "root", Wall: "root" });
  const set = (name, key, value) => api(page, "POST", `${name}/attributes:set`, { key, values: [value] });
  for (const name of [Roof, Wall]) {
    await set(name, "status", "open");
    await set(name, "remark", "to");
  }
  await goTo(page, `collection?q=${encodeURIComponent("#status=open")}`);
  const remark = page.getByLabel("remark of Roof");
  await remark.press("End");
  await page.keyboard.type(" do: ");
  await set(Roof, "status", "done");
  await expect(page.getByLabel("status of Roof")).toHaveValue("done");
  await page.keyboard.type("ask about plans");
  await expect(remark).toHaveValue("to do: ask about plans");
  await page.getByRole("searchbox").click();
  await expect(remark).toBeHidden();
  const values = async () => (await api(page, "GET", Roof)).attributes.map(({ value }) => value);
  await expect.poll(values).toContain("to do: ask about plans");
});

test("keys act on the selection, and on no other note after it", async ({ page }) => {
  await seed(page, ["f", "e", "d", "c", "b", "a"]);
  await choose(cards(page).first(), "Select");
  await page.getByRole("checkbox", { name: "Select d" }).click({ modifiers: ["Shift"] });
  await page.keyboard.press("Delete");
  await expect(cards(page)).toHaveCount(2);
  await page.keyboard.press("Alt+a");
  await page.keyboard.press("Control+z");
  await expect(cards(page)).toHaveCount(6);

  await page.keyboard.type("jxjxj");
  await expect(page.getByText("2 selected")).toBeVisible();
  await page.keyboard.press("Alt+t");
  await page.getByRole("textbox", { name: "Tag" }).fill("two");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("link", { name: "two 2" })).toBeVisible();
  await page.keyboard.press("Alt+a");
  await expect.poll(() => storedContents(page)).toEqual(["c", "d", "e", "f"]);
});

test("a double click makes one note, and does not reach what lay under a menu", async ({ page }) => {
  await delaySaves(page, [0]);
  await showTree(page);
  const title = page.getByRole("main").getByRole("textbox", { name: "Title" });
  await button(page, "New note in the tree").dblclick();
  await page.keyboard.type("One");
  await expect(title).toHaveValue("One");

  // This second click comes after the first has done its work.
  const before = page.url();
  await button(page, "New note in the tree").hover();
  await page.mouse.down();
  await page.mouse.up();
  await expect(page).not.toHaveURL(before);
  await expect(title).toBeFocused();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await expect(title).toBeFocused();

  await button(page, "Tree actions").click();
  await page.getByRole("menuitem", { name: "New note here" }).dblclick();
  await expect(page.getByRole("treeitem")).toHaveCount(3);

  await goTo(page, "settings/scripts");
  await button(page, "Add “Weekly review”").dblclick();
  await expect(title).toHaveValue("Weekly review");

  await goTo(page, "");
  await richComposer(page);
  await page.keyboard.type("jot");
  await button(page, "Save").dblclick();
  await expect(card(page, "jot")).toBeVisible();
  await savesDone(page);
  expect(await noteCount(page)).toBe(5);
});

/** Stops the worker that has the database from answering, once it has stored the next note. */
async function withholdNextReply(page) {
  await databaseWorker(page).evaluate(() => {
    const { postMessage } = MessagePort.prototype;
    MessagePort.prototype.postMessage = function (message, ...rest) {
      const body = message?.value?.body;
      const isReply = body instanceof ArrayBuffer && new TextDecoder().decode(body).startsWith('{"name":"memos/');
      if (!isReply) return postMessage.call(this, message, ...rest);
      MessagePort.prototype.postMessage = postMessage;
    };
  });
}

const postWithoutKey = (page) => api(page, "POST", "memos", { content: "once" });

test("a POST without a key is carried out once, though the service worker stops", async ({ page }) => {
  const session = await devtools(page);
  await session.send("ServiceWorker.enable");
  await withholdNextReply(page);
  const posting = postWithoutKey(page);
  await expect(cards(page)).toHaveCount(1);
  await session.send("ServiceWorker.stopAllWorkers");
  await posting;
  expect(await storedContents(page)).toEqual(["once"]);
  await postWithoutKey(page);
  expect(await storedContents(page)).toEqual(["once", "once"]);
});

test("a POST without a key is carried out once, though the owner closes", async ({ page, device, host }) => {
  const other = await openApp(device, host.url);
  await withholdNextReply(page);
  const posting = postWithoutKey(other);
  await expect(cards(other)).toHaveCount(1);
  await page.close();
  await posting;
  expect(await storedContents(other)).toEqual(["once"]);
});
