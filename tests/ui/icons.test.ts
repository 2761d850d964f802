// @vitest-environment node
import { readdirSync, readFileSync } from "node:fs";
import sharp from "sharp";
import { expect, test } from "vitest";
import { pathOf } from "../../vite.icons.ts";

const lucide = await import("lucide-preact");
const sources = readdirSync("src", { recursive: true })
  .filter((path) => /\.tsx?$/.test(path))
  .map((path) => readFileSync(`src/${path}`, "utf8"));
const imported = sources.flatMap((text) => /import \{([^}]*)\} from "lucide-preact"/.exec(text)?.[1].split(",") ?? []);
const used = [...new Set(imported.map((name) => name.trim().split(" ")[0]))].filter((name) => name in lucide);

const STYLE = 'fill="none" stroke="black" stroke-width="1.75" stroke-linecap="round" stroke-linejoin="round"';
const pixelsOf = (body) =>
  sharp(Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" width="48" ${STYLE}>${body}</svg>`))
    .extractChannel("alpha")
    .raw()
    .toBuffer();
const elementOf = ([tag, attributes]) =>
  `<${tag} ${Object.entries(attributes).reduce((all, [name, value]) => `${all} ${name}="${value}"`, "")}/>`;

test("each icon of the app looks the same as one path", async () => {
  expect(used.length).toBeGreaterThan(50);
  const changed = [];
  for (const name of used) {
    const shapes = lucide[name]({}).props.icon.node;
    const before = await pixelsOf(shapes.map(elementOf).join(""));
    const after = await pixelsOf(`<path d="${shapes.map(pathOf).join("")}"/>`);
    if (before.some((alpha, index) => Math.abs(alpha - after[index]) > 127)) changed.push(name);
  }
  expect(changed).toEqual([]);
});
