import { fireEvent, screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { href } from "../../src/ui/href.ts";
import { navigate } from "../../src/ui/router.ts";
import { openApp } from "./support/app.tsx";

const listed = () =>
  screen.queryAllByRole("article").map((card) => [...card.querySelectorAll("label")].map((task) => task.textContent));

test("a tag narrows to the tasks that have it, from their own line, a task above or their note", async () => {
  const core = await openApp(async (core) => {
    await core.create("- [x] filed #work #old\n- [ ] dust");
    await core.create("For #work\n- [ ] agenda\n- [ ] cake #shop");
    await core.create("- [ ] milk #shop\n- [ ] report #Work/q3\n  - [ ] figures\n- [ ] nap");
    const { name } = await core.create("- [ ] labelled");
    await core.post(`${name}/attributes`, { type: "LABEL", key: "work" });
    return "tasks";
  });
  for (const [q, tasks] of [
    ["#work", [["labelled"], ["report #Work/q3", "figures"], ["agenda", "cake #shop"]]],
    ["#work #shop", [["cake #shop"]]],
    ["#work/q3 OR #shop", [["milk #shop", "report #Work/q3", "figures"], ["cake #shop"]]],
    ["#old", []],
    ["#shop", [["milk #shop"], ["cake #shop"]]],
  ]) {
    navigate(href("/tasks", { q }));
    await expect.poll(listed).toEqual(tasks);
    if (tasks.length === 0) await screen.findByText("No open task matches");
  }

  fireEvent.click(screen.getByRole("checkbox", { name: /milk/ }));
  await expect.poll(async () => String(await core.contents("memos"))).toContain("[x] milk");
  expect(listed()).toEqual([["milk #shop"], ["cake #shop"]]);
});
