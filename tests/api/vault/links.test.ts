import { expect, test } from "vitest";
import { vaultOf } from "../../../worker/core/features/vault/vault.ts";
import { MARKER, markedIn, unlockedCore } from "../support/vault.ts";

const resolve = async (core, target) => (await core.post("links:resolve", { targets: [target] })).names[0];

test("a link in a locked note outlasts the rename of its note, and a namesake", async () => {
  const core = await unlockedCore();
  const draft = await core.create({ title: "Draft" });
  const summary = await core.create({ title: "Summary" });
  await core.secret("See [[Summary]]");
  await core.lock();
  await core.patch(summary.name, { title: "Outcome" });
  await core.patch(draft.name, { title: "Summary" });
  await core.unlock();
  expect(await resolve(core, "Summary")).toBe(summary.name);
});

test("a protected note keeps its name against another, and stores none of it in the clear", async () => {
  const core = await unlockedCore();
  const draft = await core.secret({ title: "Draft" });
  const summary = await core.secret({ title: MARKER });
  await core.secret(`See [[${MARKER}]]`);
  await core.patch(draft.name, { title: MARKER });
  await core.lock();
  expect(await markedIn(core)).toEqual([]);
  await core.unlock();
  expect(await resolve(core, MARKER)).toBe(summary.name);
});

test.each(["MARKDOWN", "FOLDER"])(
  "a locked %s keeps its links while a plain note takes its title and gives it up",
  async (type) => {
    const core = await unlockedCore();
    const draft = await core.create({ title: "Draft" });
    const summary = await core.secret({ title: "Summary", type });
    const linking = await core.create("See [[Summary]]");
    for (const title of ["Summary", "Other"]) {
      await core.lock();
      await core.patch(draft.name, { title });
      await core.unlock();
      expect([(await core.get(linking.name)).content, await resolve(core, "Summary")]).toEqual([
        "See [[Summary]]",
        summary.name,
      ]);
    }
  },
);

test("a plain note keeps its links against a protected one, and shows no sign of it", async () => {
  const core = await unlockedCore();
  const draft = await core.secret({ title: "Draft" });
  const plain = await core.create({ title: "Divorce" });
  await core.secret("See [[Divorce]]");
  await core.patch(draft.name, { title: "Divorce" });
  expect(await resolve(core, "Divorce")).toBe(plain.name);
  expect((await core.get(plain.name)).attributes).toEqual([]);
});

test("a link in a locked note outlasts a new heading, and what was typed on the way leaves no alias", async () => {
  const core = await unlockedCore();
  const { name } = await core.create("# Summary\n\ntext");
  await core.secret("See [[Summary]]");
  await core.lock();
  await core.patch(name, { content: "# Summary\n\nmore text" });
  for (const heading of ["Sum", "Out", "Outcome"]) await core.patch(name, { content: `# ${heading}\n\nmore text` });
  await core.unlock();
  expect(await resolve(core, "Summary")).toBe(name);
  expect((await core.get(name)).attributes).toMatchObject([{ value: "Summary" }]);
});

test("a note that is made while its protected namesake is locked keeps its links, and shows no sign of it", async () => {
  const core = await unlockedCore();
  const hidden = await core.secret({ title: "Plan" });
  const secret = await core.secret("[[Plan]]");
  await core.lock();
  const plan = await core.create({ title: "Plan" });
  const plain = await core.create("[[Plan]]");
  await core.unlock();
  await vaultOf(core.app.services).settled();
  expect(await core.get(plain.name)).toMatchObject({
    content: "[[Plan]]",
    relations: [{ relatedMemo: { name: plan.name } }],
  });
  expect((await core.get(plan.name)).attributes).toEqual([]);
  expect((await core.get(secret.name)).relations).toMatchObject([{ relatedMemo: { name: hidden.name } }]);
});

test.each([
  ["a protected", true],
  ["a plain", false],
])("a link that is written while locked keeps its note, and so does an older one in %s note", async (_, isSecret) => {
  const core = await unlockedCore();
  const hidden = await core.secret({ title: "Plan" });
  const older = await core.create({ content: "[[Plan]]", protected: isSecret });
  const plan = await core.create({ title: "Plan" });
  await core.lock();
  const newer = await core.create("[[Plan]]");
  await core.unlock();
  await vaultOf(core.app.services).settled();
  expect((await core.get(older.name)).relations).toMatchObject([{ relatedMemo: { name: hidden.name } }]);
  expect(await core.get(newer.name)).toMatchObject({
    content: isSecret ? "[[Plan]]" : `[[${plan.name}|Plan]]`,
    relations: [{ relatedMemo: { name: plan.name } }],
  });
});
