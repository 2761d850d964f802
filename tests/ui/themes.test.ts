import { expect, test, vi } from "vitest";
import { applyThemes, themeCss } from "../../src/features/scripts/themes.ts";
import { openApp } from "./support/app.tsx";

test("a theme is read again when its note changes, and not when another does", async () => {
  const core = await openApp(async (core) => void (await core.post("memos?memoId=theme", { content: "a {}" })));
  const theme = { name: "memos/theme" };
  const source = { enabled: true, content: "a {}" };
  const [answer, read] = [fetch, vi.fn(() => Response.json(source))];
  vi.stubGlobal("fetch", (url, init) => (String(url).includes(`${theme.name}/script`) ? read() : answer(url, init)));
  const applied = () => applyThemes([theme]).then(() => themeCss.value);
  expect(await applied()).toBe("a {}");

  await core.create("Another note");
  await expect.poll(() => document.body.textContent).toContain("Another note");
  await applied();
  expect(read).toHaveBeenCalledOnce();

  source.content = "b {}";
  await core.patch(theme.name, { content: source.content });
  await expect.poll(applied).toBe("b {}");
});
