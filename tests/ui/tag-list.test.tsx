import { fireEvent, screen } from "@testing-library/preact";
import { expect, test } from "vitest";
import { TagList } from "../../src/features/tags/TagList.tsx";
import { renderWithCore } from "./support/backend.ts";

const links = () => screen.queryAllByRole("link").map((link) => link.textContent);

test("teaches tags, then lists them as they are written, nested and in natural order", async () => {
  const core = renderWithCore(<TagList />);
  await screen.findByText(/Write #tag/);
  await core.create("#week10 #week9/mon");
  await core.create("#week9");
  await expect.poll(links).toEqual(["week9 2", "mon 1", "week10 1"]);
  fireEvent.click(screen.getByRole("button", { name: "Tags under week9" }));
  expect(links()).toEqual(["week9 2", "week10 1"]);
});

test("draws a long list in steps", async () => {
  const core = renderWithCore(<TagList />);
  await core.create(Array.from({ length: 100 }, (_, index) => `#t${index}`).join(" "));
  fireEvent.click(await screen.findByRole("button", { name: "60 more" }));
  expect(links()).toHaveLength(100);
});
