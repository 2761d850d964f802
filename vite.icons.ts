import { pathToFileURL } from "node:url";
import type { Plugin } from "vite";

type Shape = [tag: string, attributes: Record<string, string | undefined>];

const ICON_FILE = /\/lucide-preact\/dist\/esm\/icons\/(?!index\.)[\w-]+\.mjs$/;

/** Makes each of Lucide's icons one path. Every card has some, and their elements were a quarter of a scrolling tab's garbage. */
export const lightIcons: Plugin = {
  name: "light-icons",
  apply: "build",
  load: {
    filter: { id: ICON_FILE },
    async handler(id) {
      const shapes: Shape[] = (await import(pathToFileURL(id).href)).__iconData.node;
      return `import { iconOf } from "/src/ui/icon.tsx";
        export default /* @__PURE__ */ iconOf(${JSON.stringify(shapes.map(pathOf).join(""))});`;
    },
  },
};

export function pathOf([tag, { d = "", points, ...sizes }]: Shape): string {
  const size = (name: string, otherwise = 0) => Number(sizes[name] ?? otherwise);
  switch (tag) {
    case "path":
      // After another shape, a relative start would count from where that one ended.
      return d.startsWith("m") ? `M0 0${d}` : d;
    case "line":
      return `M${size("x1")} ${size("y1")} ${size("x2")} ${size("y2")}`;
    case "polyline":
      return `M${points}`;
    case "polygon":
      return `M${points}z`;
    case "circle":
    case "ellipse": {
      const [rx, ry] = [size("rx", size("r")), size("ry", size("r"))];
      return `M${size("cx")} ${size("cy")}m${-rx} 0a${rx} ${ry} 0 1 0 ${2 * rx} 0 ${rx} ${ry} 0 1 0 ${-2 * rx} 0z`;
    }
    case "rect": {
      const radius = Math.min(size("rx", size("ry")), size("width") / 2, size("height") / 2);
      const [across, down] = [size("width") - 2 * radius, size("height") - 2 * radius];
      const corner = (x: number, y: number) => `a${radius} ${radius} 0 0 1 ${x * radius} ${y * radius}`;
      const sides = `h${across}${corner(1, 1)}v${down}${corner(-1, 1)}h${-across}${corner(-1, -1)}v${-down}${corner(1, -1)}`;
      return `M${size("x") + radius} ${size("y")}${sides}z`;
    }
    default:
      throw new Error(`An icon has a <${tag}>, which cannot be made a path yet.`);
  }
}
