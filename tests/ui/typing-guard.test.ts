import { expect, onTestFinished, test, vi } from "vitest";
import { createTypingGuard } from "../../src/features/commands/typing-guard.ts";

/** A guard on a screen with no composer, where `j` moves, `a` and `p` act, and `g` begins a sequence. */
function startGuard() {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const acted = [];
  const offered = [];
  const guard = createTypingGuard({ redirect: () => false, offer: (text) => offered.push(text) });
  function meaningOf(key) {
    const keys = (guard.prefix() ?? "") + key;
    if (keys === "j") return { kind: "command", isHarmless: true, run() {} };
    if (["a", "p", "ga"].includes(keys)) return { kind: "command", isHarmless: false, run: () => acted.push(keys) };
    return { kind: keys === "g" ? "prefix" : "none" };
  }
  function type(text, pause = 100) {
    for (const key of text) {
      guard.character(key, meaningOf(key));
      vi.advanceTimersByTime(pause);
    }
  }
  return { guard, acted, offered, type };
}

test.each(["ask about plans", "a plan", "jam", "garden", "I am", "pa"])("“%s” is text at any usual speed", (text) => {
  const { acted, offered, type } = startGuard();
  for (const pause of [0, 100, 250, 450]) {
    type(text, pause);
    vi.runAllTimers();
  }
  expect([acted, offered]).toEqual([[], [text, text, text, text]]);
});

test.each([
  ["a", "a"],
  ["jja", "a"],
  ["ga", "ga"],
])("“%s” and a pause is a command, and the next keys act at once", (keys, command) => {
  const { acted, offered, type } = startGuard();
  type(keys);
  vi.runAllTimers();
  type("pja", 0);
  expect([acted, offered]).toEqual([[command, "p", "a"], []]);
});

test("after a field or a click, a letter waits again, and Escape calls it off", () => {
  const { guard, acted, type } = startGuard();
  type("j", 600);
  guard.doubt();
  type("a");
  guard.cancel();
  vi.runAllTimers();
  expect(acted).toEqual([]);
});
