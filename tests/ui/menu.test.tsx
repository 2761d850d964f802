import { cleanup, fireEvent, render, screen } from "@testing-library/preact";
import { Pin } from "lucide-preact";
import { afterEach, expect, test } from "vitest";
import { Menu } from "../../src/ui/Menu.tsx";

// happy-dom has no top layer.
HTMLElement.prototype.showPopover ??= () => {};
afterEach(cleanup);

async function openMenu() {
  const chosen = [];
  const items = () => ["One", "Two", "Three"].map((label) => ({ label, icon: Pin, run: () => chosen.push(label) }));
  render(<Menu label="Actions" items={items} />);
  fireEvent.click(screen.getByRole("button"));
  await screen.findByRole("menu");
  return chosen;
}

const press = (key) => fireEvent.keyDown(document.activeElement, { key });

test("arrow keys go round, and choosing runs the item", async () => {
  const chosen = await openMenu();
  for (const key of ["ArrowUp", "ArrowDown", "ArrowDown"]) press(key);
  fireEvent.click(document.activeElement);
  expect(chosen).toEqual(["Two"]);
});

test("Escape closes it and gives the focus back", async () => {
  await openMenu();
  press("Escape");
  expect(screen.queryByRole("menu")).toBeNull();
  expect(document.activeElement).toBe(screen.getByRole("button", { name: "Actions" }));
});
