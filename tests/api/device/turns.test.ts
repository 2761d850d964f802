import { afterEach, expect, test, vi } from "vitest";
import { createTurns } from "../../../worker/browser/turns.ts";
import { pause } from "../../../worker/contract/pause.ts";

afterEach(() => vi.restoreAllMocks());

/** A request that is in hand until `answer` is called, on a clock that the test moves. */
function withRequest() {
  const [clock, turns] = [{ now: 0 }, createTurns()];
  vi.spyOn(performance, "now").mockImplementation(() => clock.now);
  let answer = () => {};
  turns.withPriority(() => new Promise((resolve) => (answer = resolve)));
  return { clock, answer, giveWay: turns.giveWay };
}

const isWaiting = (turn) => Promise.race([turn.then(() => false), pause(30).then(() => true)]);

test("long work waits for a request's reply, even if that request took long before the work began", async () => {
  const { clock, answer, giveWay } = withRequest();
  clock.now = 1000;
  const turn = giveWay();
  expect(await isWaiting(turn)).toBe(true);
  answer();
  await expect(turn).resolves.toBeUndefined();
});

test("a request that does not end holds long work up only once", async () => {
  const { clock, giveWay } = withRequest();
  const turn = giveWay();
  await expect.poll(() => performance.now.mock.calls.length).toBeGreaterThan(2);
  clock.now = 1000;
  await expect(turn).resolves.toBeUndefined();
  await expect(giveWay()).resolves.toBeUndefined();
});
