import { expect, test } from "vitest";
import { readShortcut } from "../../src/features/scripts/shortcut.ts";
import { loadsSomething } from "../../src/features/scripts/theme-check.ts";
import { createPace } from "../../src/features/scripts/widgets/pace.ts";

test.each([
  ["Alt+W", "Alt-w"],
  [" shift + CMD + y", "Mod-Shift-y"],
  ["Mod-Alt--", "Mod-Alt--"],
  ["w", "Alt-w"],
  ["f8", "F8"],
  ["Shift+W", undefined],
  ["Hyper+W", undefined],
  ["Ctrl+", undefined],
  ["", undefined],
])("the shortcut %j is %s", (text, stroke) => expect(readShortcut(text)).toBe(stroke));

test.each([
  ["a { color: red; mask: url(#shape); background: URL( 'data:image/png,x') }", false],
  ["a { background: url(//host.test/x) }", true],
  ["a { background: \\55 r\\l( 'x.png') }", true],
  ['a { --x: "x.png"; background: -webkit-image-set(var(--x) 1x) }', true],
  ['a { content: "/*"; background: url(x); content: "*/" }', true],
  ['@\\69mport "x.css";', true],
])("%s loads something: %s", (css, loads) => expect(loadsSomething(css)).toBe(loads));

test("a widget may write 30 times a minute unattended, and call 1,000 times in 10 seconds", () => {
  const passed = (count, call) => Array.from({ length: count }, (_, index) => call(index)).filter(Boolean).length;
  const [looping, clicked, slow, reading] = [createPace(), createPace(), createPace(), createPace()];
  expect(passed(100, (index) => looping("update", false, index * 100))).toBe(30);
  expect(passed(100, (index) => clicked("update", true, index * 100))).toBe(100);
  expect(passed(100, (index) => slow("update", false, index * 5000))).toBe(100);
  expect(passed(1100, (index) => reading("read", false, index))).toBe(1000);
});
