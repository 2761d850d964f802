import { expect, test, vi } from "vitest";
import { reconnect } from "../../src/features/sync/reconnect.ts";

vi.mock("../../worker/contract/pause.ts", () => ({ pause: async () => {} }));

test.each([
  [0, 1],
  [2, 3],
  [99, 5],
])("back online, with %i rounds that cannot reach the server, a tab asks for %i", async (failing, asked) => {
  let rounds = 0;
  vi.stubGlobal("fetch", async () => Response.json({ state: rounds++ < failing ? "OFFLINE" : "SYNCED" }));
  await reconnect();
  expect(rounds).toBe(asked);
});
