import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { keepSyncing } from "../../../worker/browser/keep-syncing.ts";

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** The schedule alone: rounds are only counted, by the second in which they start. */
function start() {
  vi.useFakeTimers();
  const random = vi.spyOn(Math, "random").mockReturnValue(0.5);
  onTestFinished(() => random.mockRestore());
  const events = new EventTarget();
  vi.stubGlobal("addEventListener", events.addEventListener.bind(events));
  vi.stubGlobal(
    "BroadcastChannel",
    class {
      postMessage() {}
    },
  );
  const world = { events, rounds: [], isDown: false };
  const status = () => (world.isDown ? { state: "OFFLINE", lastError: "away" } : { state: "SYNCED", lastError: "" });
  const engine = {
    status,
    subscribe: (show) => Object.assign(world, { show }),
    waitForNews: () => new Promise((tell, fail) => Object.assign(world, { tell, fail })),
    async runRound() {
      world.rounds.push(performance.now() / 1000);
      world.show(status());
      return !world.isDown;
    },
  };
  keepSyncing(engine, (listener) =>
    Object.assign(world, { write: (origin = {}) => listener({ changes: [{}] }, origin) }),
  );
  return world;
}

const pass = (seconds) => vi.advanceTimersByTimeAsync(seconds * 1000);

test("a round runs at the start, after a burst of writes and on the server's news, but not for sync's own writes", async () => {
  const world = start();
  await pass(1);
  world.write();
  world.write();
  await pass(1);
  world.write({ isSync: true });
  world.tell(false);
  await pass(1);
  world.tell(true);
  await pass(600);
  expect(world.rounds).toEqual([0.5, 1.03, 3]);
});

test("failures back off up to a minute, whatever is written, until the network is back", async () => {
  const world = start();
  world.isDown = true;
  for (let second = 0; second < 200; second++) await pass(1).then(() => world.write());
  expect(world.rounds).toEqual([0.5, 1.5, 3.5, 7.5, 15.5, 31.5, 63.5, 123.5, 183.5]);
  world.isDown = false;
  world.events.dispatchEvent(new Event("online"));
  await pass(1);
  expect(world.rounds[9]).toBe(200);
});
