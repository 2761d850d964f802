import { beforeAll, expect, test } from "vitest";
import { MAX_PAGE_BYTES } from "../../../worker/contract/limits.ts";
import { startCore } from "../support/core.ts";

/** Two of these fit on a page. Each character has three bytes. */
const LARGE = `tea ${"茶".repeat((0.4 * MAX_PAGE_BYTES) / 3)}`;
const HUGE = `tea ${"茶".repeat((1.1 * MAX_PAGE_BYTES) / 3)}`;

const core = startCore();
const FOLDER = "memos/folder";

beforeAll(async () => {
  await core.post("memos?memoId=folder", { title: "Folder", type: "FOLDER" });
  for (const [index, content] of [LARGE, LARGE, LARGE, HUGE, "tea"].entries()) {
    await core.post(`memos?fileUnder=${FOLDER}`, { title: `Note ${index}`, content, type: "CODE" });
  }
  for (const index of [0, 1, 2])
    await core.post(`${FOLDER}/comments`, { title: `Note ${index}`, content: LARGE, type: "CODE" });
});

/** The numbers of the notes on each page. */
async function pagesOf(path) {
  const pages = [];
  let token = "";
  do {
    const page = await core.get(`${path}&pageSize=200&pageToken=${token}`);
    pages.push(page.memos.map(({ title }) => title.at(-1)).join(""));
    token = page.nextPageToken;
  } while (token);
  return pages;
}

test.each([
  ["memos?", ["4", "3", "21", "0"]],
  ["search?q=tea", ["4", "3", "21", "0"]],
  ["search?q=-coffee", ["4", "3", "21", "0"]],
  ["search?q=tea&orderBy=relevance", ["4", "3", "21", "0"]],
  ["collection?q=tea", ["4", "3", "21", "0"]],
  [`${FOLDER}/children?`, ["01", "2", "3", "4"]],
  [`${FOLDER}/children?sortBy=title`, ["01", "2", "3", "4"]],
  [`${FOLDER}/comments?`, ["21", "0"]],
  ["memos?brief=true", ["43210"]],
])("a page of %s ends at a number of bytes, with a token", async (path, pages) => {
  expect(await pagesOf(path)).toEqual(pages);
});
