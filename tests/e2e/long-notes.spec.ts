import { api, expect, seed, test } from "./support/fixtures.ts";

test("a long note is parsed on a thread of its own, and shows its picture and all of its log", async ({
  page,
  host,
}) => {
  const picture = await page.evaluate(() => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 300, height: 200 });
    const noise = Uint8ClampedArray.from(
      { length: 300 * 200 * 4 },
      (_, index) => Math.abs(Math.sin(index) * 1e6) % 256,
    );
    canvas.getContext("2d").putImageData(new ImageData(noise, 300), 0, 0);
    return canvas.toDataURL();
  });
  expect(picture.length).toBeGreaterThan(200_000);
  const log = Array.from({ length: 10_000 }, (_, index) => `job ${index} is done`).join("\n");
  const [{ name, tags }] = await seed(page, [{ content: `![Noise](${picture})\n\n- log\n${log}\n\n#jobs` }]);
  expect(tags).toEqual(["jobs"]);
  expect(page.workers().map((worker) => worker.url())).toContainEqual(expect.stringContaining("parse-worker"));

  await page.goto(`${host.url}#/${name}`);
  await expect(page.getByRole("main").getByAltText("Noise")).toHaveJSProperty("naturalWidth", 300);
  await expect(page.locator("main .prose")).toContainText("job 9999 is done");
});

test("a long note's formulas are typeset as they come near the screen", async ({ page, host }) => {
  const filler = "A paragraph that only takes up room.\n\n".repeat(3000);
  const { name } = await api(page, "POST", "memos", { content: `First $a^2$\n\n${filler}Last $b^2$` });
  await page.goto(`${host.url}#/${name}`);
  const last = page.locator('[data-math="b^2"]');
  await expect(last).toBeAttached();
  await expect(page.locator('[data-math="a^2"] .katex')).toBeVisible();
  await expect(last).toHaveText("$b^2$");
  await last.scrollIntoViewIfNeeded();
  await expect(last.locator(".katex")).toBeVisible();
});

test("after a jump, the formulas on screen are typeset before the hundreds above them", async ({ page, host }) => {
  const steps = Array.from({ length: 1200 }, (_, index) => `Step $x_{${index}}$\n\n`).join("");
  const filler = "A paragraph that only takes up room.\n\n".repeat(1050);
  const { name } = await api(page, "POST", "memos", { content: `${filler}${steps}Last $b^2$` });
  await page.goto(`${host.url}#/${name}`);
  const typesetAbove = await page.locator('[data-math="b^2"]').evaluate(async (last) => {
    last.scrollIntoView();
    await new Promise((resolve) => new MutationObserver(resolve).observe(last, { childList: true }));
    const formulas = [...last.closest("[data-slice]").querySelectorAll("[data-math]")];
    return formulas.filter((formula) => formula.querySelector(".katex")).length / formulas.length;
  });
  expect(typesetAbove).toBeLessThan(0.9);
});

test("the editor shows the bytes of a picture as one mark, and keeps them", async ({ page }) => {
  const content = `Before\n\n![p](data:image/png;base64,${"QUJD".repeat(50_000)})\n\nAfter`;
  const [{ name }] = await seed(page, [content]);
  await page.getByRole("button", { name: "Edit" }).click();
  const editor = page.getByRole("textbox", { name: "Edit note" });
  await expect(editor.locator(".cm-line")).toHaveText(["Before", "", "![p](data:image/png;base64,…)", "", "After"]);
  await page.keyboard.type(" all");
  await expect.poll(async () => (await api(page, "GET", name)).content === `${content} all`).toBe(true);
});
