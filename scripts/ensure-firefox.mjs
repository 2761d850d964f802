// Installs a Firefox for its tests if the machine has none.
import { findFirefox, INSTALLED_AT } from "./find-firefox.mjs";
import { byApt, tryInstallers } from "./try-installers.mjs";

const installers = [byApt("firefox-esr"), `micromamba create -y -q -p "${INSTALLED_AT}" -c conda-forge firefox`];

if (!tryInstallers("Firefox", findFirefox, installers)) {
  console.error("Could not install Firefox. Install it yourself, or set FIREFOX_PATH.");
  process.exit(1);
}
