import { act, screen } from "@testing-library/preact";
import { expect, test } from "vitest";
// Loaded ahead, so that no wait for the dialog includes compiling it.
import "../../src/features/views/ViewDialog.tsx";
import { navigate } from "../../src/ui/router.ts";
import { openApp, press, submit } from "./support/app.tsx";
import { secretNote } from "./support/vault.ts";

async function openSearch(address) {
  const core = await openApp(async (core) => void (await secretNote(core)));
  act(() => navigate(address));
  return core;
}

const savedSearches = async (core) => (await core.get("memos")).memos.filter(({ type }) => type === "SEARCH");

test("saving a search for a protected word as a view makes a protected note instead", async () => {
  const core = await openSearch("#/?q=secret");
  await press("Save as view");
  await submit("Save as view", { Name: "Mine" });
  await screen.findByText(/Saved as a protected search/);
  expect(await savedSearches(core)).toMatchObject([{ title: "Mine", content: "secret", protected: true }]);
  expect((await core.get("users/owner/views")).memoViews).toEqual([]);
});

test.each([
  ["secret", true],
  ["tea", false],
])("a search for %s that is saved in the tree is protected: %s", async (word, isProtected) => {
  const core = await openSearch(`#/collection?q=${word}`);
  await press("Save this search in the tree");
  await expect.poll(async () => (await savedSearches(core))[0]?.attributes.length).toBe(1);
  expect(!!(await savedSearches(core))[0].protected).toBe(isProtected);
});
