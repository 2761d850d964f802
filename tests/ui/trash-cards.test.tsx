import { screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { openApp } from "./support/app.tsx";

test("a card in the trash stops counting a note below it that was restored", async () => {
  const children = [];
  const core = await openApp(async (core) => {
    const { name } = await core.post("memos?fileUnder=root", { title: "Branch" });
    for (const title of ["One", "Two"]) children.push(await core.post(`memos?fileUnder=${name}`, { title }));
    await core.remove(name);
    return "trash";
  });
  await screen.findByText("with 2 notes below");
  await core.post(`${children[0].name}:undelete`, {});
  await expect.poll(() => screen.getByText(/with \d/).textContent).toBe("with 1 note below");
});
