import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

export const INSTALLED_AT = resolve("node_modules/.cache/firefox");

const folders = (process.env.PATH ?? "").split(delimiter);
const PLACES = [
  ...["firefox-esr", "firefox"].flatMap((command) => folders.map((folder) => join(folder, command))),
  "/Applications/Firefox.app/Contents/MacOS/firefox",
  "C:\\Program Files\\Mozilla Firefox\\firefox.exe",
  join(INSTALLED_AT, "bin", "firefox"),
];

/** The path of a Firefox to test in, if there is one. `FIREFOX_PATH` overrides the search. */
export const findFirefox = () => process.env.FIREFOX_PATH || PLACES.find(existsSync);
