import { fireEvent, screen } from "@testing-library/preact";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { dropKeptCharacters } from "../../src/features/commands/loose-typing.ts";
import { formatKeys } from "../../src/ui/format-keys.ts";
import { isModifier, shortcutOf } from "../../src/ui/keys.ts";
import "../../src/features/commands/shortcuts.ts";
import { newNote } from "../../src/notes/drafts/new-note.ts";
import { endSelection } from "../../src/notes/state/selection.ts";
import { closeDialog } from "../../src/ui/dialogs.ts";
import { showsTree } from "../../src/ui/page/drawer.ts";
import { navigate } from "../../src/ui/router.ts";
import { openApp } from "./support/app.tsx";

/** Between them they begin with every letter that has a shortcut, alone or after `j`, `k` or `x`. */
const WORDS = `a ask call do every get garden great gnome happy I japan jeans joke just keep karma kjøpe k later meet
  open pay see the xmas x John Kate 3 #work "quoted" (aside) über école`.split(/\s+/);
/** In milliseconds a key. */
const PACES = [0, 40, 150, 400, 700, 1300, 3000, 60_000];

const focused = () => document.activeElement;
const until = (check) => vi.waitFor(check, { interval: 1, timeout: 10_000 });
const card = () => document.querySelector("main article");

function insertText(text) {
  fireEvent.input(focused(), { target: { value: focused().value + text } });
  return true;
}

/** Presses a key, and does what a browser would if nothing prevents that. */
async function hit(key, modifiers = {}) {
  const target = focused();
  const code = /^[a-z]$/i.test(key) ? `Key${key.toUpperCase()}` : "";
  const isLeftToBrowser = fireEvent.keyDown(target, { key, code, shiftKey: /^[A-Z]$/.test(key), ...modifiers });
  const isTyped = isLeftToBrowser && !modifiers.altKey && !modifiers.ctrlKey && (key.length === 1 || key === "Enter");
  if (isTyped && target.matches("textarea")) insertText(key.replace("Enter", "\n"));
  else if (isTyped && [" ", "Enter"].includes(key) && target.matches("button, input")) target.click();
  await Promise.resolve();
}
const alt = (key) => hit(key, { altKey: true });

function click(element) {
  fireEvent.pointerDown(element);
  element.focus();
  element.click();
}

async function leaveDialog() {
  await until(() => expect(document.querySelector("dialog[open]")).toBeTruthy());
  closeDialog();
  await until(() => expect(document.querySelector("dialog")).toBeNull());
}

async function goTo(path, selector) {
  navigate(`#/${path}`);
  await until(() => expect(document.querySelector(selector)).toBeTruthy());
}

/** What came before the typing. It gives the letters that it leaves, which may go along with the text. */
const LEADS = {
  nothing: async () => {},
  "a chosen note": () => hit("j").then(() => "j"),
  "a note chosen with Tab": async () => {
    card().querySelector("button").focus();
    fireEvent.keyUp(focused(), { key: "Tab" });
  },
  "a selection": () => hit("j").then(() => hit("x").then(() => "jx")),
  "a click on a card": async () => click(card()),
  "a click on a selection's box": async () => {
    await hit("j");
    await hit("x");
    click((await screen.findAllByRole("checkbox"))[1]);
  },
  "a button of the composer": async () => document.querySelector(".composer .editor-footer button").focus(),
  "a note's dialog": () => hit("j").then(() => alt("d").then(leaveDialog)),
  "the palette": () => hit("k", { ctrlKey: true }).then(leaveDialog),
  "the sheet of keys": () => hit("?").then(leaveDialog),
  "a shortcut to the composer": () => alt("c"),
  "a shortcut to another screen": async () => {
    await alt("g");
    await hit("b");
    await until(() => expect(document.querySelector(".composer")).toBeNull());
  },
  "a note's page": (name) => goTo(name, ".page-body > article"),
  "a row of the tree": async () => click(document.querySelector("[role=treeitem]")),
};

async function openLibrary() {
  const names = [];
  const core = await openApp(async (core) => {
    for (const title of ["Apples", "Garden", "The end"]) {
      names.push((await core.post("memos?fileUnder=root", { title, content: "- [ ] water" })).name);
    }
    await core.create("One");
    await core.create("Two");
  });
  showsTree.value = true;
  await screen.findAllByRole("treeitem");
  await until(() => expect(card()).toBeTruthy());
  // happy-dom lacks this, and lays nothing out.
  document.execCommand = (_command, _showsUi, text) => insertText(text);
  const layout = vi.spyOn(card().constructor.prototype, "getBoundingClientRect");
  layout.mockImplementation(() => new DOMRect(0, 1, 600, 100));
  onTestFinished(() => {
    delete document.execCommand;
    layout.mockRestore();
    vi.useRealTimers();
  });
  return { core, name: names[0] };
}

async function startOver() {
  endSelection();
  newNote.type("");
  await goTo("", ".composer");
  await until(() => expect(document.querySelector(".virtual-item article")).toBeTruthy());
  focused().blur();
  dropKeptCharacters();
}

test("at any pace and after anything, prose arrives whole in the composer and changes no note", async () => {
  const { core, name } = await openLibrary();
  const changes = () => core.sql.all("SELECT * FROM changes");
  const before = changes();
  const word = fc.constantFrom(...WORDS);
  const prose = fc.tuple(word, fc.constantFrom(" ", "\n", ", "), word).map((parts) => `${parts.join("")} now.`);
  const paces = fc.array(fc.constantFrom(...PACES), { minLength: 1, maxLength: 3 });

  async function typesWhole(lead, text, pauses) {
    await startOver();
    const left = (await LEADS[lead](name)) ?? "";
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
    for (const [index, character] of [...text].entries()) {
      await vi.advanceTimersByTimeAsync(pauses[index % pauses.length]);
      await hit(character.replace("\n", "Enter"));
    }
    await vi.advanceTimersByTimeAsync(1000);
    vi.useRealTimers();
    expect([text, left + text]).toContain(newNote.content.value);
    expect(changes()).toEqual(before);
  }

  const property = fc.asyncProperty(fc.constantFrom(...Object.keys(LEADS)), prose, paces, typesWhole);
  await fc.assert(property, { seed: 21, numRuns: Number(process.env.RUNS ?? 120), endOnFailure: true });
}, 600_000);

test("with Alt a letter is a shortcut at once, by the key's place on a Cyrillic layout", async () => {
  const { core } = await openLibrary();
  await startOver();
  await hit("j");
  await alt("p");
  await screen.findByText("Note pinned");
  await hit("j");
  await hit("ф", { altKey: true, code: "KeyA" });
  await screen.findByText("Note archived");
  expect((await core.get("memos?state=ARCHIVED")).memos).toHaveLength(1);
  expect(newNote.content.value).toBe("");
});

test("a character that is typed with AltGr is text", async () => {
  await openLibrary();
  await startOver();
  await hit("@", { altKey: true, ctrlKey: true, code: "KeyQ" });
  await expect.poll(() => newNote.content.value).toBe("@");
});

function useMac() {
  const platform = vi.spyOn(navigator, "platform", "get").mockReturnValue("MacIntel");
  onTestFinished(() => platform.mockRestore());
}

test.each([
  ["å", "KeyA"],
  ["ą", "KeyA"],
  ["π", "KeyP"],
  ["€", "KeyE"],
  ["@", "KeyL"],
])("%s, typed with a Mac's Option key, is text", async (key, code) => {
  useMac();
  const { core } = await openLibrary();
  const before = await core.get("memos");
  await startOver();
  await hit("j");
  await hit(key, { altKey: true, code });
  await expect.poll(() => newNote.content.value).toBe(`j${key}`);
  expect(await core.get("memos")).toEqual(before);
});

test("on a Mac, Control makes the letter shortcuts, and the keys are shown so", async () => {
  useMac();
  await openLibrary();
  await startOver();
  await hit("j");
  await hit("Dead", { altKey: true, code: "KeyE" });
  await hit("a", { ctrlKey: true });
  await screen.findByText("Note archived");
  expect(screen.queryByRole("textbox", { name: "Edit note" })).toBeNull();
  expect(["Alt-g t", "Alt-↑", "Mod-Alt-w"].map(formatKeys)).toEqual(["⌃+G T", "⌥+↑", "⌘+⌥+W"]);
});

test("on a Mac, Command and Option make a shortcut with a key that would begin an accent", () => {
  useMac();
  const event = new KeyboardEvent("keydown", { key: "Dead", code: "KeyE", altKey: true, metaKey: true });
  expect([isModifier(event), shortcutOf(event)]).toEqual([false, "Mod-Alt-e"]);
});
