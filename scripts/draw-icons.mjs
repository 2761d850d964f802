// `npm run icons` draws the PNG icons in public/ from icon.svg. Run it after changing that file.
import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { findBrowser } from "./find-browser.mjs";

const rounded = readFileSync("public/icon.svg", "utf8");
// A maskable icon fills its square, and keeps its drawing inside the central 80 % circle.
const fullBleed = rounded.replace(/ rx="112"/, "").replace("scale(1)", "scale(.86)");

const ICONS = [
  ["icon-192.png", 192, rounded],
  ["icon-512.png", 512, rounded],
  ["icon-maskable-192.png", 192, fullBleed],
  ["icon-maskable-512.png", 512, fullBleed],
  ["apple-touch-icon.png", 180, fullBleed],
];

const browser = await chromium.launch({ executablePath: findBrowser() });
for (const [name, size, svg] of ICONS) {
  const page = await browser.newPage({ viewport: { width: size, height: size } });
  await page.setContent(`<style>body { margin: 0 } svg { display: block }</style>${svg}`);
  await page.screenshot({ path: `public/${name}`, omitBackground: true });
}
await browser.close();
