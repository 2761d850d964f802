import { readdirSync, readFileSync } from "node:fs";
import { signal } from "@preact/signals";
import { act, render } from "@testing-library/preact";
import { expect, test, vi } from "vitest";
import { createLazyRegistry, createRegistry, drawParts } from "../../src/ui/registry.tsx";

const names = (registry) => registry.entries().map(({ name }) => name);

test("every folder of features is in the app's list", () => {
  const listed = readFileSync("src/app/features.ts", "utf8").match(/(?<=features\/)[\w-]+(?=\/index\.ts)/g);
  expect(listed.toSorted()).toEqual(readdirSync("src/features").toSorted());
});

test("entries come by their order, and those with none come last, as they were added", () => {
  const registry = createRegistry();
  registry.add({ name: "c" }, { name: "b", order: 20 });
  registry.add({ name: "d" }, { name: "a", order: 10 });
  expect(names(registry)).toEqual(["a", "b", "c", "d"]);
});

test("a lazy registry imports nothing until it is loaded, and tries again after a failure", async () => {
  const registry = createLazyRegistry("things");
  const importer = vi.fn(async () => ({ things: () => [{ name: "b" }] }));
  importer.mockRejectedValueOnce(new Error("Offline"));
  registry.add(importer);
  registry.add(async () => ({ things: () => [{ name: "a", order: 10 }] }));
  expect(importer).not.toHaveBeenCalled();
  await expect(registry.load()).rejects.toThrow("Offline");
  await registry.load();
  expect(names(registry)).toEqual(["a", "b"]);
});

test("a part follows its condition, and the parts beside it keep their state", () => {
  const isShown = signal(false);
  const registry = createRegistry();
  registry.add({ when: () => isShown.value, Component: ({ word }) => <b>{word}</b> }, { Component: () => <input /> });
  const Place = () => drawParts(registry, { word: "here" });
  const { container } = render(<Place />);
  const field = container.querySelector("input");
  expect(container.textContent).toBe("");
  act(() => {
    isShown.value = true;
  });
  expect(container.textContent).toBe("here");
  expect(container.querySelector("input")).toBe(field);
});
