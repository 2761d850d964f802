import { fireEvent, screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { inDialog, openApp, press } from "./support/app.tsx";

test("Undo after settling brings back the passage and the flag, and keeps a later edit", async () => {
  let name: string;
  const core = await openApp(async (core) => {
    ({ name } = await core.create({ content: "Plan\nat noon\nat ten\nEnd" }));
    const originals = { base: "Plan\nat nine\nEnd", first: "Plan\nat noon\nEnd", second: "Plan\nat ten\nEnd" };
    await core.post(`${name}/conflicts`, originals);
  });
  await press("Compare");
  const dialog = await inDialog("Overlapping edits");
  await dialog.findByText("Plan");
  await dialog.findByText("End");
  fireEvent.click(dialog.getByRole("radio", { name: /Keep the second/ }));
  await press("Settle", dialog);
  await expect.poll(() => core.get(name)).toMatchObject({ content: "Plan\nat ten\nEnd", attributes: [] });

  await core.patch(name, { content: "Plan\nat ten\nEnd of the day" });
  await press("Undo");
  await expect.poll(() => core.get(name)).toMatchObject({ attributes: [{ key: "syncConflict" }] });
  await screen.findByRole("button", { name: "Compare" });
  expect((await core.get(name)).content).toBe("Plan\nat noon\nat ten\nEnd of the day");
  expect((await core.get(`${name}/conflicts`)).conflicts).toMatchObject([{ overlaps: [{ inNote: true }] }]);
});
