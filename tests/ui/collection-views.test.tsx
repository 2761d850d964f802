import { fireEvent, screen, within } from "@testing-library/preact";
import { expect, test } from "vitest";
import { clustersOf } from "../../src/features/collections/map/clusters.ts";
import { onScreen, openApp, press } from "./support/app.tsx";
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

test("every point is in one cluster, and no two clusters' pins overlap", () => {
  const points = Array.from({ length: 5000 }, (_, index) => ({ x: (index * 7919) % 997, y: (index * 104_729) % 601 }));
  const clusters = clustersOf(points, (point) => point);
  expect(clusters.flat()).toHaveLength(points.length);
  const gaps = clusters.flatMap(([a], index) =>
    clusters.slice(0, index).map(([b]) => Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y))),
  );
  expect(Math.min(...gaps)).toBeGreaterThanOrEqual(44);
});
