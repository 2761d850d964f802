import { readFile } from "node:fs/promises";
import { arrow, box, drawing, drawingNote, text } from "../api/drawings/scenes.ts";
import {
  api,
  cards,
  choose,
  devtools,
  expect,
  openApp,
  PHONE,
  readyOffline,
  richComposer,
  seed,
  test,
} from "./support/fixtures.ts";
import { startHost } from "./support/host.ts";

const screen = (page) => page.getByRole("dialog", { name: "Drawing" });
const picture = (within) => within.locator("img.drawing-picture[aria-busy=false]");
const stored = async (page, { name }) => JSON.parse((await api(page, "GET", name)).content || "{}").elements ?? [];
const expectTypes = (page, note, types) =>
  expect.poll(async () => (await stored(page, note)).map(({ type }) => type).sort()).toEqual(types);
const isReady = (page) => expect(page.locator(".drawing-board[aria-busy=false]")).toBeVisible();

async function edit(page) {
  await cards(page).getByRole("button", { name: "Edit", exact: true }).click();
  await isReady(page);
}

async function done(page) {
  await screen(page).getByRole("button", { name: "Done" }).click();
  await expect(screen(page)).toBeHidden();
}

async function drag(page, key, [x, y], to) {
  await page.keyboard.press(key);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

async function writeAt(page, place, words) {
  await page.keyboard.press("t");
  await page.mouse.click(...place);
  await screen(page).locator("textarea").pressSequentially(words);
  await page.keyboard.press("Escape");
}

/** Whatever is asked of another host, is refused by the page's policy, or goes wrong. */
function watchForTrouble(page, origin) {
  const trouble = [];
  page.on(
    "request",
    (request) => /^https?:/.test(request.url()) && !request.url().startsWith(origin) && trouble.push(request.url()),
  );
  page.on("console", (message) => message.type() === "error" && trouble.push(message.text()));
  return trouble;
}

test("a shape, an arrow and text are drawn, kept, found and saved as SVG, offline under a sub-path", async ({
  device,
}) => {
  const host = await startHost({ base: "/notes/" });
  const page = await openApp(device, host.url);
  await readyOffline(page);
  await host.stop();
  const trouble = watchForTrouble(page, host.origin);
  const [note] = await seed(page, [{ type: "DRAWING", title: "Plan" }]);
  await page.getByRole("button", { name: "Draw something…" }).click();
  await isReady(page);
  await drag(page, "r", [400, 250], [560, 350]);
  await drag(page, "a", [800, 300], [565, 300]);
  await writeAt(page, [500, 500], "Harbour 港口");
  // The app has shortcuts on these keys too.
  for (const key of ["e", "c", "/", "g", "t"]) await page.keyboard.press(key);
  await expectTypes(page, note, ["arrow", "rectangle", "text"]);
  expect(await page.evaluate(() => document.fonts.load("20px Excalifont", "H").then(({ length }) => length))).toBe(1);
  expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain("Harbour");

  // This one has had no time to be saved.
  await drag(page, "d", [900, 500], [990, 590]);
  await page.reload();
  await expectTypes(page, note, ["arrow", "diamond", "rectangle", "text"]);
  await page.goto(`${host.url}#/?q=harbour`);
  await expect(cards(page).locator("mark")).toHaveText("Harbour");
  await expect(picture(page)).toHaveAttribute("alt", "Drawing: Harbour 港口");
  await page.goto(`${host.url}#/${note.name}`);
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Save as SVG" }).click();
  const svg = await readFile(await (await download).path(), "utf8");
  expect(svg).toMatch(/^<svg.*font-family: Excalifont; src: url\(data:font\/woff2;base64,.*Harbour 港口/s);
  expect(svg.replaceAll("http://www.w3.org/", "")).not.toMatch(/https?:/);
  expect(trouble).toEqual([]);
});

test("opening and panning write nothing, and an edit leaves the rest as it is and loads nothing from elsewhere", async ({
  page,
  host,
}) => {
  const trouble = watchForTrouble(page, host.origin);
  const elements = [
    box("old", { strokeSharpness: "round" }),
    box("new", { type: "hologram" }),
    box("video", { type: "embeddable", x: 300, link: "https://www.youtube.com/watch?v=abc" }),
    box("frame", { type: "iframe", link: "https://elsewhere.test/" }),
    box("photo", { type: "image", y: 200, fileId: "f" }),
  ];
  const files = { f: { id: "f", mimeType: "image/png", dataURL: "https://elsewhere.test/a.png" } };
  const [note] = await seed(page, [{ type: "DRAWING", content: drawing(elements, { files }) }]);
  await expect(picture(page)).toBeVisible();
  await edit(page);
  await drag(page, "h", [900, 600], [800, 500]);
  await page.keyboard.press("Escape");
  await expect(screen(page)).toBeHidden();
  expect((await api(page, "GET", note.name)).etag).toBe(note.etag);

  await edit(page);
  await drag(page, "o", [900, 600], [990, 690]);
  await done(page);
  const kept = (await stored(page, note)).filter(({ type }) => type !== "ellipse").map(({ index, ...rest }) => rest);
  expect(kept).toEqual(expect.arrayContaining(elements));
  expect(trouble).toEqual([]);
});

test("two tabs draw at once, and each gets the other's work", async ({ page, device, host }) => {
  const [note] = await seed(page, [drawingNote([box("a")])]);
  const other = await openApp(device, host.url);
  await Promise.all([edit(page), edit(other)]);
  // One tab is in the middle of a text while the other's shape arrives.
  await page.keyboard.press("t");
  await page.mouse.click(400, 600);
  await screen(page).locator("textarea").pressSequentially("one");
  await drag(other, "o", [900, 200], [990, 290]);
  await expectTypes(page, note, ["ellipse", "rectangle", "text"]);
  await screen(page).locator("textarea").pressSequentially(" two");
  await page.keyboard.press("Escape");
  await expect.poll(async () => (await api(page, "GET", note.name)).snippet).toBe("one two");
  // What a board has can be erased on it.
  await expect(async () => {
    await other.keyboard.press("Control+a");
    await other.keyboard.press("Delete");
    expect(await stored(other, note)).toEqual([]);
  }).toPass();
});

test("a drawing is a picture in an embed, a fence, a preview, a saved page, print and its history", async ({
  page,
  host,
}) => {
  const [note] = await seed(page, [drawingNote([text("t", "Before")], { title: "Plan" })]);
  await api(page, "PATCH", note.name, { content: drawing([text("t", "After"), arrow("r")]) });
  const fence = `\`\`\`excalidraw\n${drawing([text("t", "Fenced")])}\n\`\`\``;
  const [report] = await seed(page, [{ content: `[[Plan|the link]]\n\n![[Plan]]\n\n${fence}` }]);
  await page.goto(`${host.url}#/${report.name}`);
  await expect(picture(page.locator(".page-body .embed"))).toHaveAttribute("alt", "Drawing: After");
  await expect(picture(page).last()).toHaveAttribute("alt", "Drawing: Fenced");
  await page.getByRole("link", { name: "the link" }).hover();
  await expect(picture(page.getByRole("tooltip"))).toBeVisible();

  await choose(cards(page), "Export");
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Save .html" }).click();
  const html = await readFile(await (await download).path(), "utf8");
  await page.keyboard.press("Escape");
  expect(html.match(/<img class="drawing-picture" src="data:image\/svg[^"]*(After|Fenced)/g)).toHaveLength(2);

  await page.goto(`${host.url}#/${note.name}`);
  await page.evaluate(() => {
    window.print = () => (window.printed = document.querySelector(".page-body .drawing-picture").src);
  });
  await expect(page.getByRole("button", { name: "Save as SVG" })).toBeVisible();
  await choose(cards(page), "Print");
  await expect.poll(() => page.evaluate(() => window.printed)).toContain("After");
  await choose(cards(page), "History");
  await expect(picture(page.getByRole("dialog"))).toHaveAttribute("alt", "Drawing: Before");
  await page.getByRole("button", { name: "Changes since" }).click();
  await expect(page.locator(".diff ins")).toHaveText("After");
  await expect(page.locator("body")).not.toContainText("excalidraw");
});

test("the editor inserts a drawing, which takes images up to a note's limit", async ({ page }) => {
  const composer = await richComposer(page);
  await composer.pressSequentially("/drawing");
  await page.getByRole("option", { name: "Drawing" }).click();
  await isReady(page);
  const [note] = (await api(page, "GET", "memos")).memos;
  const dropNoise = (side) =>
    page.locator(".excalidraw canvas.interactive").evaluate(async (target, side) => {
      const canvas = new OffscreenCanvas(side, side);
      const pixels = new ImageData(side, side);
      for (let at = 0; at < pixels.data.length; at += 65_536)
        crypto.getRandomValues(pixels.data.subarray(at, at + 65_536));
      canvas.getContext("2d").putImageData(pixels, 0, 0);
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([await canvas.convertToBlob()], "noise.png", { type: "image/png" }));
      target.dispatchEvent(
        new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true, clientX: 600, clientY: 400 }),
      );
    }, side);
  await dropNoise(300);
  await expectTypes(page, note, ["image"]);
  await dropNoise(980);
  await expect(page.getByRole("alert")).toContainText("This image was not added");
  await done(page);
  await expectTypes(page, note, ["image"]);
  expect((await api(page, "GET", "attachments")).attachments).toEqual([]);
  await expect(composer).toContainText(`![[${note.name}|Drawing]]`);
});

test("a read-only drawing is only looked at, and what is no drawing is said so and left alone", async ({ page }) => {
  const [locked] = await seed(page, [drawingNote([box("a")])]);
  await api(page, "POST", `${locked.name}/attributes`, { key: "readOnly" });
  await expect(cards(page).getByText("Read-only")).toBeVisible();
  await picture(page).click();
  await isReady(page);
  await drag(page, "r", [400, 250], [560, 350]);
  await done(page);
  await expectTypes(page, locked, ["rectangle"]);

  const [cut] = await seed(page, [{ type: "DRAWING", content: '{"type": "excalidraw", "elements": [' }]);
  await expect(page.getByText("This drawing is cut short or damaged")).toBeVisible();
  await page.getByRole("button", { name: "Edit", exact: true }).click();
  await expect(page.getByRole("textbox", { name: "Edit note" })).toContainText(cut.content);
});

test.describe("on a phone", () => {
  test.use({ deviceOptions: PHONE });

  test("a finger draws with the pen, on the whole screen", async ({ page }) => {
    const [note] = await seed(page, [{ type: "DRAWING" }]);
    await page.getByRole("button", { name: "Draw something…" }).tap();
    await isReady(page);
    expect(await screen(page).boundingBox()).toEqual({ x: 0, y: 0, ...PHONE.viewport });
    const session = await devtools(page);
    const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
    await touch("touchStart", { x: 80, y: 300 });
    for (const x of [120, 160, 200, 240]) await touch("touchMove", { x, y: 200 + x });
    await touch("touchEnd");
    await expectTypes(page, note, ["freedraw"]);
    await done(page);
    expect((await stored(page, note))[0].width).toBeCloseTo(160);
    await expect(picture(page)).toBeVisible();
  });
});
