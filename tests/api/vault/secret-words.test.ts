import { expect, test } from "vitest";
import { MARKER, markedIn, unlockedCore } from "../support/vault.ts";

const VIEWS = "users/owner/views";
const search = (q) => `search(${JSON.stringify(q)})`;

async function withSecrets() {
  const core = await unlockedCore();
  await core.create("work #job and a plan");
  const secret = await core.secret({ title: "Lawyer", content: `a ${MARKER} plan 42 #job #hidden/deep` });
  await core.post(`${secret.name}/attributes`, { key: "diagnosis", value: "gout" });
  return core;
}

test("a view is refused a word that only protected notes have, wherever it stands", async () => {
  const core = await withSecrets();
  const view = await core.post(VIEWS, { title: "Work", filter: search("work") });
  const filters = [
    ...[MARKER, `work -${MARKER}`, `"my ${MARKER}"`, "LAWYER", "42", "#hidden", "in:Lawyer", "#diagnosis=flu"].map(
      search,
    ),
    `content.contains("${MARKER}")`,
    `content.matches("^.*${MARKER}")`,
    'title == "Lawyer"',
    '"hidden/deep" in tags',
  ];
  for (const fields of [...filters.map((filter) => ({ filter })), { title: `About ${MARKER}` }]) {
    const reasons = [
      await core.reason("POST", VIEWS, { title: "View", filter: "pinned", ...fields }),
      await core.reason("PATCH", view.name, fields),
    ];
    expect([fields, reasons]).toEqual([fields, ["PROTECTED_WORDS", "PROTECTED_WORDS"]]);
  }
  expect([await markedIn(core), (await core.get(VIEWS)).memoViews]).toEqual([[], [view]]);
});

test("a view takes words that a plain note has too, or no note", async () => {
  const core = await withSecrets();
  for (const q of ["plan", "#job", "unheard", "has:link"])
    await core.post(VIEWS, { title: "A plan", filter: search(q) });
  await core.finishChores();
  expect((await core.get(VIEWS)).memoViews).toHaveLength(4);
});

test("the check sees notes that are yet to be decrypted", async () => {
  const core = await unlockedCore();
  await core.secret(MARKER);
  for (let count = 0; count < 110; count++) await core.secret("filler");
  await core.lock();
  await core.unlock();
  expect(await core.reason("POST", VIEWS, { title: "View", filter: search(MARKER) })).toBe("PROTECTED_WORDS");
});

test("a tag that only protected notes have gets no style", async () => {
  const core = await withSecrets();
  const pin = (tag) =>
    core.reason("PATCH", "users/owner/settings/TAGS", { tagsSetting: { tags: { [tag]: { pinned: true } } } });
  expect([await pin("hidden"), await pin("hidden/deep")]).toEqual(["PROTECTED_WORDS", "PROTECTED_WORDS"]);
  expect(await pin("job")).toBe("it did not fail");
});
