import { expect } from "@playwright/test";

const CONTROLS = "a, button, [role=menuitem], [role=treeitem]";
const FIELDS = "input, textarea, [role=textbox]";

/** Runs in the page. While a dialog is open, only what is in it can be reached. */
function lookUp(selector, name) {
  const spoken = (element) => [...element.childNodes].map((node) => (node.ariaHidden ? "" : node.textContent)).join("");
  const namesOf = (element) =>
    [element.ariaLabel, element.labels?.[0]?.textContent, spoken(element)].map((text) => text?.trim());
  const within = [...document.querySelectorAll(":modal")].at(-1) ?? document;
  return [...within.querySelectorAll(selector)].find(
    (element) => element.checkVisibility() && !element.disabled && (!name || namesOf(element).includes(name)),
  );
}

/** Waits for an element that can be used, with this label or text if one is given. */
export async function find(page, selector, name) {
  await expect
    .poll(() => page.evaluate(`!!(${lookUp})(...${JSON.stringify([selector, name])})`), `${selector} ${name ?? ""}`)
    .toBe(true);
  return page.evaluateHandle(lookUp, selector, name);
}

/** Clicks with the mouse once the control has come to rest and nothing covers it. */
export async function press(page, name, selector = CONTROLS) {
  await expect(async () => {
    const place = await (await find(page, selector, name)).evaluate(async (control) => {
      control.scrollIntoView({ block: "nearest" });
      const before = JSON.stringify(control.getBoundingClientRect());
      for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
      const box = control.getBoundingClientRect();
      const place = [box.x + box.width / 2, box.y + box.height / 2];
      return JSON.stringify(box) === before && control.contains(document.elementFromPoint(...place)) && place;
    });
    await page.mouse.click(...place);
  }, `Pressing ${name}`).toPass({ intervals: [50], timeout: 30_000 });
}

export async function fillIn(page, fields) {
  for (const [label, text] of Object.entries(fields)) {
    await (await find(page, FIELDS, label)).evaluate((field) => [field.focus(), field.select()]);
    await page.keyboard.type(text);
  }
}

/** Types at the end of the rich editor, and saves. */
export async function write(page, text, editor = "New note") {
  await (await find(page, ".cm-content", editor)).focus();
  await withControl(page, "End");
  await page.keyboard.type(text);
  await withControl(page, "Enter");
}

async function withControl(page, key) {
  await page.keyboard.down("Control");
  await page.keyboard.press(key);
  await page.keyboard.up("Control");
}

/** Picks a file in place of the dialog that a control opens, which would be cancelled at once. */
export async function pick(page, name, path) {
  await page.evaluate(() =>
    addEventListener("click", (event) => event.target.type === "file" && event.preventDefault()),
  );
  await press(page, name);
  await (await page.waitForSelector("input[type=file]")).uploadFile(path);
}

export const goTo = (page, path) => page.evaluate((path) => location.assign(`#/${path}`), path);

const expectAll = (page, selector, read) =>
  expect.poll(
    () => page.evaluate(`[...document.querySelectorAll(${JSON.stringify(selector)})].map(${read})`),
    selector,
  );

export const expectTexts = (page, selector) => expectAll(page, selector, (element) => element.textContent.trim());
export const expectWidths = (page, selector) => expectAll(page, selector, (image) => image.naturalWidth);
export const expectNotes = (page) => expectTexts(page, "article .prose");
export const expectToSee = (page, text) =>
  expect.poll(() => page.evaluate(() => document.body.textContent)).toContain(text);
