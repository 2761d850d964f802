import { expect, test } from "vitest";
import { apiUrl, call } from "../../src/api/client.ts";

function addressOf(key, options) {
  const { pathname, search } = apiUrl(key, options);
  return pathname + search;
}

test.each([
  ["GET memos/{id}", "memos/abc", "memos/abc"],
  ["POST memos/{id}:undelete", "memos/abc", "memos/abc:undelete"],
  ["GET memos/{id}/comments", "memos/abc", "memos/abc/comments"],
  ["DELETE memos/{id}/revisions/{revision}", "memos/abc/revisions/def", "memos/abc/revisions/def"],
  ["DELETE memos/{id}", "memos/abc?erase=true", "memos/abc%3Ferase%3Dtrue"],
  ["GET memos/{id}", "memos/abc:export", "memos/abc%3Aexport"],
])("%s with the name %s goes to %s", (key, name, path) => {
  expect(addressOf(key, { name })).toBe(`/api/v1/${path}`);
});

test("parameters without a value are left out", () => {
  const query = { q: "a&b", pageToken: "", filter: undefined, brief: false };
  expect(addressOf("GET search", { query })).toBe("/api/v1/search?q=a%26b&brief=false");
});

test.each(["attachments/abc", "memos/abc/attributes/def", "memos/", "memos/..", "abc", ""])(
  "%j is not taken for the name of a note",
  async (name) => {
    await expect(call("DELETE memos/{id}", { name })).rejects.toMatchObject({ kind: "notFound" });
  },
);
