import { fireEvent, screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { openApp, press, type } from "./support/app.tsx";

const options = () => screen.queryAllByRole("option").map(({ textContent }) => textContent);

async function openStalled() {
  const core = await openApp(async (core) => void (await core.create({ title: "Quinces" })));
  const resume = core.stall();
  await press("Command palette");
  return { resume, field: await screen.findByRole("combobox", { name: "Find a note or a command" }) };
}

test("no command shows where a recent note is about to be", async () => {
  const { resume } = await openStalled();
  expect(options()).toEqual([]);
  resume();
  await expect.poll(() => options().slice(0, 2)).toEqual(["Quinces", expect.stringContaining("New note")]);
});

test("the choice stays on its item when notes arrive above it", async () => {
  const { resume, field } = await openStalled();
  type(field, "q");
  await screen.findByRole("option", { name: /Search for/ });
  fireEvent.keyDown(field, { key: "ArrowUp" });
  resume();
  await expect.poll(options).toEqual(["Quinces", "Search for “q”"]);
  expect(screen.getByRole("option", { selected: true }).textContent).toBe("Search for “q”");
});
