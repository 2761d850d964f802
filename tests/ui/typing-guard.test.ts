import { expect, onTestFinished, test, vi } from "vitest";
import { createTypingGuard, WAITS } from "../../src/features/commands/typing-guard.ts";

/** A guard on a screen with no composer, where `j` moves, `a` and `p` act, and `g` begins a sequence. */
function startGuard(redirect = (_text) => false) {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const acted = [];
  const offered = [];
  const guard = createTypingGuard({ redirect, offer: (text) => offered.push(text) });
  function meaningOf(key) {
    const keys = (guard.prefix() ?? "") + key;
    if (keys === "j") return { kind: "command", isHarmless: true, run() {} };
    const wait = keys === "ga" ? WAITS.usual : WAITS.slow;
    const changesNote = keys !== "ga";
    if (["a", "p", "ga"].includes(keys)) return { kind: "command", wait, changesNote, run: () => acted.push(keys) };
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
  const pauses = [0, 100, 250, 450, 600, 800, 1000];
  for (const pause of pauses) {
    type(text, pause);
    vi.runAllTimers();
  }
  expect([acted, offered]).toEqual([[], pauses.map(() => text)]);
});

test.each([
  ["a", "a"],
  ["jja", "a"],
  ["ga", "ga"],
])("“%s” and a pause is a command, and so are the next keys, at any speed", (keys, command) => {
  const { acted, offered, type } = startGuard();
  type(keys);
  vi.runAllTimers();
  type("pjaaj", 0);
  expect([acted, offered]).toEqual([[command, "p", "a", "a"], []]);
});

test.each(["ask about plans", "a plan", "pay rent"])("“%s” is text right after a command too", (text) => {
  const { acted, offered, type } = startGuard();
  type("jj");
  type(text, 250);
  vi.runAllTimers();
  expect([acted, offered]).toEqual([[], [text]]);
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

test("after two moves a command waits only briefly, and after one it waits by the typist's pace", () => {
  const { guard, acted, type } = startGuard();
  type("jja", 0);
  vi.advanceTimersByTime(WAITS.usual);
  expect(acted).toEqual(["a"]);
  guard.doubt();
  type("jp");
  vi.advanceTimersByTime(400);
  expect(acted).toEqual(["a", "p"]);
});

test("a letter that is no shortcut reaches the composer, though no other follows it", () => {
  const composed = [];
  const { type } = startGuard((text) => composed.push(text) > 0);
  type("w", 3000);
  expect(composed).toEqual(["w"]);
});

test.each(["j", "jjj", "p"])("after “%s” and a rest, a word is text again", (keys) => {
  const { acted, offered, type } = startGuard();
  type(keys);
  vi.advanceTimersByTime(4000);
  const before = [...acted];
  type("a plan");
  vi.runAllTimers();
  expect([acted, offered]).toEqual([before, ["a plan"]]);
});
