// Installs a Chromium for the browser tests if the machine has none.
import { findBrowser } from "./find-browser.mjs";
import { byApt, tryInstallers } from "./try-installers.mjs";

const installers = [
  byApt("chromium chromium-headless-shell"),
  byApt("chromium"),
  "npx playwright install --no-shell chromium",
];

if (!tryInstallers("Chromium", findBrowser, installers)) {
  console.error("Could not install Chromium. Install it or Chrome yourself, or set CHROMIUM_PATH.");
  process.exit(1);
}
