import "./virtual-list.css";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useReducer, useRef } from "preact/hooks";
import { onResize } from "../resize.ts";
import { ColumnLayout, GAP, type Layout, type Slot, slotsBetween } from "./layout.ts";
import { Pacer } from "./pacer.ts";

/** How far beyond the screen items stay in the DOM, and how near the end more are asked for. */
const OVERSCAN = 600;
const LOAD_AHEAD = 2000;

/** What a list needs to come back exactly as it was left. */
export interface ListMemory {
  layout: ColumnLayout;
  scrollY: number;
  width: number;
}

export const freshMemory = (): ListMemory => ({ layout: new ColumnLayout(), scrollY: 0, width: 0 });

interface VirtualListProps {
  keys: string[];
  memory: ListMemory;
  /** Items that stay in the DOM off screen, as do the one with the focus and those that the next key may move it to. */
  keep?: ReadonlySet<string>;
  /** Fills the width with columns at least this wide. Without it there is one column. */
  minColumnWidth?: number;
  renderItem(key: string): ComponentChildren;
  onNearEnd(): void;
}

/** A window-scrolled list or masonry that holds only the items near the screen. */
export function VirtualList({ keys, memory, keep, minColumnWidth, renderItem, onNearEnd }: VirtualListProps) {
  const ref = useRef<HTMLDivElement>(null);
  const drawn = useRef<Layout | undefined>(undefined);
  const [, redraw] = useReducer((count: number, _: unknown) => count + 1, 0);
  const pacer = useMemo(() => new Pacer(() => redraw(null)), []);
  /** The items in the DOM, each with the way to stop watching its size. */
  const watched = useMemo(() => new Map<HTMLElement, () => void>(), []);

  const columns = minColumnWidth ? Math.max(1, Math.floor((memory.width + GAP) / (minColumnWidth + GAP))) : 1;
  const layout = memory.layout.arrange(keys, columns);
  const scrolledPast = ref.current ? -ref.current.getBoundingClientRect().top : memory.scrollY;
  const shift = drawn.current ? anchorShift(drawn.current, layout, scrolledPast) : 0;
  const from = scrolledPast + shift - OVERSCAN;
  const to = scrolledPast + shift + window.innerHeight + OVERSCAN;
  const focused = document.activeElement?.closest<HTMLElement>(".virtual-item")?.dataset.key;
  const focusedAt = focused ? keys.indexOf(focused) : -1;
  const kept = [...(keep ?? []), ...(focusedAt < 0 ? [] : keys.slice(Math.max(0, focusedAt - 1), focusedAt + 2))];
  const near = withKept(layout, slotsBetween(layout, from, to), kept);
  const isOnScreen = ({ top, bottom }: Slot) => bottom >= from + OVERSCAN && top <= to - OVERSCAN;
  const shown = near.filter((slot) => pacer.admits(slot.key, isOnScreen(slot) || kept.includes(slot.key)));

  useLayoutEffect(() => {
    window.scrollTo(0, memory.scrollY);
    const follow = () => {
      memory.scrollY = window.scrollY;
      redraw(null);
    };
    // The list keeps the reader's place itself. `body:has()` would search the page again for each new item.
    document.body.style.overflowAnchor = "none";
    window.addEventListener("scroll", follow, { passive: true });
    window.addEventListener("resize", follow);
    ref.current?.addEventListener("focusin", () => redraw(null));
    return () => {
      window.removeEventListener("scroll", follow);
      window.removeEventListener("resize", follow);
      document.body.style.overflowAnchor = "";
      for (const stop of watched.values()) stop();
    };
  }, []);

  // Runs before the browser paints, and asks for another pass until every height is the true one.
  useLayoutEffect(() => {
    const list = ref.current;
    if (!list) return;
    if (shift !== 0) window.scrollBy(0, shift);
    let changed = !drawn.current || memory.width !== list.clientWidth;
    drawn.current = layout;
    memory.width = list.clientWidth;
    const measure = (item: HTMLElement) => memory.layout.measure(item.dataset.key ?? "", item.offsetHeight);
    const items = [...list.children] as HTMLElement[];
    for (const item of items) changed = measure(item) || changed;
    pacer.drawn(shown.map(({ key }) => key));
    watchOnly(watched, items, (item) => (measure(item) || memory.width !== list.clientWidth) && redraw(null));
    if (changed) return redraw(null);
    memory.layout.settle(shown);
    if (to + LOAD_AHEAD > layout.height) onNearEnd();
  });

  // Not custom properties: changing one restyles everything inside the item.
  const width = `calc((100% - ${(columns - 1) * GAP}px) / ${columns})`;
  return (
    <div ref={ref} class="virtual-list" style={{ height: `${layout.height}px` }}>
      {shown.map(({ key, column, top }) => (
        <div
          key={key}
          class="virtual-item"
          data-key={key}
          style={{ top: `${top}px`, width, insetInlineStart: `calc(${column} * (${width} + ${GAP}px))` }}
        >
          {renderItem(key)}
        </div>
      ))}
    </div>
  );
}

function withKept({ slots }: Layout, near: Slot[], kept: string[]): Slot[] {
  const keys = new Set([...near.map(({ key }) => key), ...kept]);
  return keys.size === near.length ? near : slots.filter(({ key }) => keys.has(key));
}

/** How far to scroll so that what the reader is looking at stays put when things above it change. */
function anchorShift(before: Layout, after: Layout, scrolledPast: number): number {
  if (before === after || scrolledPast <= 0) return 0;
  const visible = slotsBetween(before, scrolledPast + 1, scrolledPast + window.innerHeight).slice(0, 3);
  const shifts = visible.flatMap(({ key, top }) => {
    const moved = after.slots.findLast((slot) => slot.key === key);
    return moved ? [moved.top - top] : [];
  });
  // The least of them: one card may have left for the top of the list, and is not to be followed.
  return shifts.sort((a, b) => Math.abs(a) - Math.abs(b))[0] ?? 0;
}

function watchOnly(watched: Map<HTMLElement, () => void>, items: HTMLElement[], listener: (item: HTMLElement) => void) {
  for (const [item, stop] of watched) {
    if (!item.isConnected) {
      stop();
      watched.delete(item);
    }
  }
  for (const item of items) {
    if (watched.has(item)) continue;
    const stop = onResize(item, () => listener(item));
    watched.set(item, stop);
  }
}
