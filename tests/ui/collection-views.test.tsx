import { act, fireEvent, screen, within } from "@testing-library/preact";
import { expect, test, vi } from "vitest";
import { queryClient } from "../../src/api/cache.ts";
import { clustersOf } from "../../src/features/collections/map/clusters.ts";
import { PlaceDialog } from "../../src/features/collections/map/PlaceDialog.tsx";
import { openDialog } from "../../src/ui/dialogs.ts";
import { pause } from "../../worker/contract/pause.ts";
import { choose, inDialog, onScreen, openApp, press, submit, type } from "./support/app.tsx";
import { setUp } from "./support/vault.ts";

test("a presentation pages to its last slide, which shows as locked once it is", async () => {
  const core = await openApp(async (core) => {
    await setUp(core);
    const { name } = await core.post("memos?fileUnder=root", { title: "Talk" });
    await core.post(`${name}/attributes`, { key: "viewType", value: "presentation" });
    for (let number = 1; number <= 204; number++)
      await core.post(`memos?fileUnder=${name}`, { title: `No. ${number}` });
    await core.post(`memos?fileUnder=${name}`, { title: "SECRET title", content: "SECRET text", protected: true });
    return name;
  });
  await press("Present from slide 2: No. 2");
  const deck = await screen.findByRole("dialog", { name: "Presentation" });
  await within(deck).findByText("2 of more than 200");
  fireEvent.keyDown(deck, { key: "End" });
  await within(deck).findByText("205 of 205");
  await within(deck).findByText("SECRET text");

  await core.post("vault:lock");
  await within(deck).findByText("Locked note");
  expect(onScreen()).not.toContain("SECRET");
  fireEvent.keyDown(deck, { key: "ArrowLeft" });
  await within(deck).findByRole("heading", { name: "No. 204" });
});

async function addTrip(core) {
  await core.post("memos?memoId=trip&fileUnder=root", { title: "Trip" });
  await core.post("memos?fileUnder=memos/trip", { title: "Oslo" });
}

test.each([
  ["Show the notes below on a map", "map"],
  ["Present the notes below as slides", "presentation"],
])("“%s” sets that view and opens the note, and needs notes below", async (item, view) => {
  const core = await openApp(addTrip);
  const cardOf = async (title) => within((await screen.findByRole("heading", { name: title })).closest("article"));
  await press("More actions", await cardOf("Oslo"));
  await screen.findByRole("menuitem", { name: /^Pin/ });
  expect(screen.queryByRole("menuitem", { name: item })).toBeNull();
  fireEvent.click(screen.getByRole("menuitem", { name: /^Pin/ }));

  await choose(item, await cardOf("Trip"));
  await expect.poll(() => location.hash).toBe("#/memos/trip");
  expect((await core.get("memos/trip")).attributes).toMatchObject([{ key: "viewType", value: view }]);
});

test.each([
  ["osl", "Oslo", 2],
  ["Bergen", "Bergen", 3],
])("Enter after “%s” in “Place a note” takes %s, and never a match for fewer letters", async (typed, title, count) => {
  const core = await openApp(addTrip);
  const onPick = vi.fn();
  openDialog(<PlaceDialog members={{ parent: "memos/trip" }} onPick={onPick} />);
  const dialog = await inDialog("Place a note");
  await dialog.findByRole("button", { name: "Oslo" });
  const resume = core.stall();
  type(dialog.getByRole("textbox"), typed);
  await submit("Place a note");
  expect(onPick).not.toHaveBeenCalled();
  resume();

  await expect.poll(() => queryClient.isFetching()).toBe(0);
  // The cache tells its readers in a task of its own.
  await act(() => pause());
  await submit("Place a note");
  await expect.poll(() => onPick.mock.calls.length).toBe(1);
  expect(onPick.mock.calls).toMatchObject([[{ title, placements: [{ parent: "memos/trip" }] }]]);
  expect((await core.get("memos")).memos).toHaveLength(count);
});

test("every point is in one cluster, and no two clusters' pins overlap", () => {
  const points = Array.from({ length: 5000 }, (_, index) => ({ x: (index * 7919) % 997, y: (index * 104_729) % 601 }));
  const clusters = clustersOf(points, (point) => point);
  expect(clusters.flat()).toHaveLength(points.length);
  const gaps = clusters.flatMap(([a], index) =>
    clusters.slice(0, index).map(([b]) => Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y))),
  );
  expect(Math.min(...gaps)).toBeGreaterThanOrEqual(44);
});
