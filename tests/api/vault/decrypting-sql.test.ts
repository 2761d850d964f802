import { expect, test } from "vitest";
import { vaultOf } from "../../../worker/core/features/vault/vault.ts";
import { MARKER, markedIn, unlockedCore } from "../support/vault.ts";

async function withSecret() {
  const core = await unlockedCore();
  await core.secret(MARKER);
  const vault = vaultOf(core.app.services);
  return { core, decrypting: vault.unlockedFor(vault.handover().userId).sql };
}

test.each([
  "SELECT content FROM note_bodies",
  "SELECT content FROM notes n, note_bodies b WHERE b.note_id = n.id",
  "SELECT note_bodies.content from note_bodies",
  "WITH RECURSIVE texts AS (SELECT content FROM note_bodies) SELECT content FROM texts -- all of them",
])("%s sees a protected note only while it is decrypted", async (query) => {
  const { core, decrypting } = await withSecret();
  expect(decrypting.all(query)).toEqual([{ content: MARKER }]);
  expect(core.sql.all(query)).toEqual([{ content: "" }]);
});

test("a query's own text is left as it is", async () => {
  const { decrypting } = await withSecret();
  const query = "SELECT 'FROM attributes' AS words, content FROM main.note_bodies";
  expect(decrypting.get(query)).toEqual({ words: "FROM attributes", content: "" });
});

test("no statement that writes can copy plain text", async () => {
  const { core, decrypting } = await withSecret();
  const copy = "INSERT OR REPLACE INTO meta SELECT 'copy', content FROM note_bodies";
  decrypting.run(copy);
  decrypting.script(copy);
  decrypting.run(`WITH unused AS (SELECT 1) ${copy}`);
  expect(decrypting.get(`${copy} RETURNING value`)).toEqual({ value: "" });
  expect(() => decrypting.get(`WITH unused AS (SELECT 1) ${copy} RETURNING value`)).toThrow("syntax error");
  expect(await markedIn(core)).toEqual([]);
});

test("a query that begins with WITH keeps its order", async () => {
  const { decrypting } = await withSecret();
  const query = "WITH numbers (n) AS (VALUES (2), (3), (1)) SELECT n FROM numbers ORDER BY n DESC";
  expect(decrypting.all(query)).toEqual([{ n: 3 }, { n: 2 }, { n: 1 }]);
});
