import "./mind-map.css";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { directionOf } from "../../../../worker/contract/direction.ts";
import { onResize } from "../../../ui/resize.ts";
import type { Area } from "../canvas/camera.ts";
import { Branch, type Folds } from "./Branch.tsx";
import type { Topic } from "./outline.ts";

export const growsLeft = ({ text }: Topic) => directionOf(text) === "rtl";

interface TreeProps extends Folds {
  root: Topic;
  terms?: string[];
  /** Called each time that it has been laid out. */
  onArea(area: Area): void;
}

/** The topics, and behind them the lines, which are drawn to wherever the topics have come to lie. */
export function Tree({ root, onArea, ...shared }: TreeProps) {
  const ref = useRef<HTMLDivElement>(null);
  const [lines, setLines] = useState<Line[]>([]);

  useLayoutEffect(() => {
    const tree = ref.current;
    if (!tree) return;
    const measure = () => {
      setLines(linesIn(tree));
      onArea({ x: 0, y: 0, width: tree.offsetWidth, height: tree.offsetHeight });
    };
    measure();
    return onResize(tree, measure);
  }, [root, shared.shown]);

  return (
    <div ref={ref} class="mind-map" dir={growsLeft(root) ? "rtl" : "ltr"}>
      <svg class="mind-lines" aria-hidden="true">
        {lines.map(({ path, color }, index) => (
          <path key={index} d={path} style={{ "--branch": color }} />
        ))}
      </svg>
      <Branch topic={root} path="" {...shared} />
    </div>
  );
}

interface Line {
  path: string;
  color: string;
}

/** One for each of the root's branches. */
const linesIn = (tree: HTMLElement): Line[] =>
  Array.from(tree.querySelectorAll<HTMLElement>(":scope > ul > li"), (branch) => ({
    path: [branch, ...branch.querySelectorAll("li")].map((item) => lineTo(item, tree.dir === "rtl")).join(""),
    color: branch.style.getPropertyValue("--branch"),
  }));

function lineTo(item: Element, leftwards: boolean): string {
  const parent = item.parentElement?.previousElementSibling;
  const child = item.firstElementChild;
  const label = parent?.firstElementChild;
  if (!(parent instanceof HTMLElement && child instanceof HTMLElement && label instanceof HTMLElement)) return "";
  const edge = ({ offsetLeft, offsetWidth }: HTMLElement, isLeft: boolean) => offsetLeft + (isLeft ? 0 : offsetWidth);
  const middle = ({ offsetTop, offsetHeight }: HTMLElement) => offsetTop + offsetHeight / 2;
  const from = edge(parent, leftwards);
  const to = edge(child, !leftwards);
  const bend = (from + to) / 2;
  const start = middle(parent);
  const end = middle(child);
  return `M${edge(label, leftwards)} ${start}H${from}C${bend} ${start} ${bend} ${end} ${to} ${end}`;
}
