import { setTimeout as sleep } from "node:timers/promises";
import { seededRandom } from "../../api/support/random.ts";
import { nameOf } from "./connect.ts";
import { makeContent, rareWords, WORDS } from "./corpus.ts";

/** Caches and heaps grow for the first several dozen. */
const ROUNDS = 80;
const COMPOSER = "[role=textbox][aria-label='New note']";

/** Writes, scrolls, searches and opens a note, again and again, in a plain tab. */
export async function useBriskly(tab) {
  const random = seededRandom(4);
  const waitFor = async (test, value) => {
    for (let tries = 0; !(await tab.evaluate(test, value)); tries++) {
      if (tries > 400) throw new Error(`The page never showed ${value}`);
      await sleep(50);
    }
  };
  const shown = (selector) => waitFor((selector) => !!document.querySelector(selector), selector);

  async function type(selector, text) {
    await shown(selector);
    await tab.evaluate((selector) => document.querySelector(selector).focus(), selector);
    await tab.send("Input.insertText", { text });
  }

  for (const [round, word] of rareWords(ROUNDS).entries()) {
    await shown("article");
    await type(COMPOSER, `unsaved ${makeContent(random)}`);
    for (const type of ["keyDown", "keyUp"]) {
      await tab.send("Input.dispatchKeyEvent", { type, modifiers: 2, key: "Enter", windowsVirtualKeyCode: 13 });
    }
    await waitFor((composer) => !document.querySelector(composer).textContent.startsWith("unsaved"), COMPOSER);
    for (let turn = 0; turn < 10; turn++) {
      await tab.send("Input.dispatchMouseEvent", { type: "mouseWheel", x: 700, y: 500, deltaX: 0, deltaY: 1500 });
    }
    await type("[type=search]", round % 2 ? word : WORDS[round]);
    await shown("article mark");
    await sleep(500);
    await tab.evaluate((name) => (location.hash = `#/${name}`), nameOf(round * 997));
    await sleep(500);
    await tab.evaluate(() => (location.hash = "#/"));
    await shown(COMPOSER);
    await tab.evaluate(() => scrollTo(0, 0));
  }
}
