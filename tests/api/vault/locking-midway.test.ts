import { expect, test } from "vitest";
import { vaultOf } from "../../../worker/core/features/vault/vault.ts";
import { MARKER, markedIn, unlockedCore } from "../support/vault.ts";

/** Locks the vault when the route's handler first waits, and counts the handler's runs. */
function lockDuring(core, key) {
  const route = core.app.routes.find((candidate) => candidate.key === key);
  const { handle } = route;
  const runs = { count: 0 };
  route.handle = (call) => {
    runs.count++;
    const reply = handle(call);
    vaultOf(core.app.services).lock();
    return reply;
  };
  return runs;
}

test("a plain note is saved though the vault locks under the request, whose handler runs once", async () => {
  const core = await unlockedCore();
  const secret = await core.secret(`# ${MARKER}`);
  const plain = await core.create("plain");
  const runs = lockDuring(core, "PATCH memos/{id}");
  const saved = await core.patch(plain.name, { content: `# Named\n\n#tag [[${secret.name}]]` });
  expect(saved.tags).toEqual(["tag"]);
  expect(JSON.stringify(saved)).not.toContain(MARKER);
  expect(runs.count).toBe(1);
  expect(core.reported).toEqual([]);
});

test.each([
  ["an edit of a protected note", "PATCH memos/{id}", (note) => ["PATCH", note.name, { content: `${MARKER} more` }]],
  ["a new protected note", "POST memos", () => ["POST", "memos", { content: MARKER, protected: true }]],
  ["a new child of one", "POST memos", (note) => ["POST", `memos?fileUnder=${note.name}`, { content: MARKER }]],
  ["a copy of one", "POST memos", (note) => ["POST", `memos?template=${note.name}`, {}]],
  ["a list", "GET memos", () => ["GET", "memos"]],
])("%s is refused if the vault locks under the request, and nothing is stored", async (_, key, requestFor) => {
  const core = await unlockedCore();
  const note = await core.secret(MARKER);
  const head = core.app.services.store.head();
  const runs = lockDuring(core, key);
  const reply = await core.send(...requestFor(note));
  expect(reply.status).toBe(400);
  expect(JSON.stringify(reply.json)).toContain("VAULT_LOCKED");
  expect(runs.count).toBe(1);
  expect(core.app.services.store.head()).toBe(head);
  expect(await markedIn(core)).toEqual([]);
});
