import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const USUAL_PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

const onPath = (command) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, command));

/** The path of a Chromium to test in, if there is one. `CHROMIUM_PATH` overrides the search. */
export function findBrowser() {
  const places = [...COMMANDS.flatMap(onPath), ...USUAL_PLACES, chromium.executablePath()];
  return process.env.CHROMIUM_PATH || places.find(existsSync);
}

/** Chromium without its own windows and bars, in which tests take a fifth less time. It is optional. */
export const findHeadlessShell = () => !process.env.CHROMIUM_PATH && onPath("chromium-headless-shell").find(existsSync);
