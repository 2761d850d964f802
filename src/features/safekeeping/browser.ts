/** No feature tells how a browser evicts data or installs an app, so its name has to. */
export type Browser = "ios" | "safari" | "firefox" | "chromium";

/** Every browser on an iPhone or iPad counts as `ios`, since all of them store data as Safari does. */
export function thisBrowser(): Browser {
  // An iPad calls itself a Mac, but no Mac has a touch screen.
  if (navigator.vendor === "Apple Computer, Inc.") return navigator.maxTouchPoints > 1 ? "ios" : "safari";
  return navigator.userAgent.includes("Firefox/") ? "firefox" : "chromium";
}

/** WebKit erases the data of a site that goes unused for a week, and gives an installed app a store of its own. */
export const isWebKit = () => ["ios", "safari"].includes(thisBrowser());

/** Safari's own flag also holds while the app fills the screen, which is another display mode. */
export const isInstalledApp = () =>
  matchMedia("(display-mode: standalone)").matches || ("standalone" in navigator && navigator.standalone === true);
