import { MARGIN } from "../canvas/camera.ts";

/** Copies the map as it is on the screen into plain shapes and text, which any program can show. */
export function svgOf(tree: HTMLElement): string {
  const width = tree.offsetWidth + 2 * MARGIN;
  const height = tree.offsetHeight + 2 * MARGIN;
  const { backgroundColor, fontFamily } = getComputedStyle(tree.closest(".canvas-frame") ?? tree);
  const lines = Array.from(tree.querySelectorAll(".mind-lines path"), (line) => {
    const { stroke, strokeWidth } = getComputedStyle(line);
    return shape("path", { d: line.getAttribute("d") ?? "", fill: "none", stroke, "stroke-width": strokeWidth });
  });
  const labels = [...tree.querySelectorAll<HTMLElement>(".mind-label")].flatMap(labelShapes);
  const viewBox = [-MARGIN, -MARGIN, width, height].join(" ");
  const page = shape("rect", { x: -MARGIN, y: -MARGIN, width, height, fill: backgroundColor });
  const svg = shape("svg", { width, height, viewBox, "font-family": fontFamily }, [page, ...lines, ...labels]);
  return new XMLSerializer().serializeToString(svg);
}

function labelShapes(label: HTMLElement): Element[] {
  const { offsetLeft: x, offsetTop: y, offsetWidth: width, offsetHeight: height } = label;
  const style = getComputedStyle(label);
  const box = { x, y, width, height, rx: style.borderTopLeftRadius };
  const font = { "font-size": style.fontSize, "font-weight": style.fontWeight, direction: style.direction };
  const centred = { x: x + width / 2, "text-anchor": "middle", "dominant-baseline": "central" };
  const lines = linesOfText(label);
  const lineY = (index: number) =>
    y + height / 2 + (index - (lines.length - 1) / 2) * Number.parseFloat(style.lineHeight);
  return [
    shape("rect", { ...box, fill: style.backgroundColor, stroke: style.borderTopColor }),
    ...lines.map((line, index) => shape("text", { ...font, ...centred, y: lineY(index), fill: style.color }, [line])),
  ];
}

/** SVG does not wrap text, so it is broken where the browser broke it. */
function linesOfText(label: HTMLElement): string[] {
  const lines: string[] = [];
  const walker = document.createTreeWalker(label, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  let lineEnd = Number.NEGATIVE_INFINITY;
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    if (node.parentElement?.closest("annotation, [aria-hidden], .embed")) continue;
    // XML cannot hold control characters.
    for (const { 0: character, index } of (node.nodeValue ?? "").matchAll(/\P{Cc}/gu)) {
      range.setStart(node, index);
      range.setEnd(node, index + character.length);
      const { top, bottom, height } = range.getBoundingClientRect();
      if (height > 0 && top + height / 2 > lineEnd) {
        lines.push("");
        lineEnd = bottom;
      }
      lines.push((lines.pop() ?? "") + character);
    }
  }
  return lines;
}

function shape(name: string, attributes: Record<string, string | number>, children: (Element | string)[] = []) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.append(...children);
  return element;
}
