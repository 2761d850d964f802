import { effect } from "@preact/signals";
import { isUnlocked } from "../../api/vault-status.ts";
import { route } from "../../ui/router.ts";
import { labelOf } from "../model/label.ts";
import { embedViews } from "../registries.ts";
import { drawExcerpt, fetchNote } from "./embeds.ts";

const DELAY = { open: 400, close: 200 };
const LENGTH = 1200;
const MARGIN = 8;
const PREVIEWED = "a[data-note^='memos/']:not(.link-preview *, :has(+ .embed))";

let shown: HTMLElement | undefined;
let shownFor: HTMLElement | undefined;
let pointedAt: HTMLElement | undefined;
let timer: number | undefined;

/** A mouse that rests on a link, or a keyboard that does, gets a glimpse of its note. */
export function watchForPreviews(): void {
  document.addEventListener("pointerover", ({ pointerType, target }) => pointerType === "mouse" && pointAt(target));
  document.addEventListener(
    "focusin",
    ({ target }) => target instanceof Element && target.matches(":focus-visible") && pointAt(target),
  );
  document.addEventListener("keydown", ({ key }) => key === "Escape" && close());
  window.addEventListener("scroll", () => shown && close(), { passive: true });
  effect(() => {
    if (route.value) close();
  });
  isUnlocked.subscribe(close);
}

function pointAt(target: EventTarget | null): void {
  if (!(target instanceof Element)) return;
  const link = shown?.contains(target) ? shownFor : (target.closest<HTMLElement>(PREVIEWED) ?? undefined);
  if (link === pointedAt) return;
  pointedAt = link;
  clearTimeout(timer);
  if (!link) timer = setTimeout(close, DELAY.close);
  else if (!shown || link !== shownFor) timer = setTimeout(() => open(link).catch(console.warn), DELAY.open);
}

async function open(link: HTMLElement): Promise<void> {
  await embedViews.load();
  const note = await fetchNote(link.dataset.note ?? "");
  if (link !== pointedAt || !link.isConnected) return;
  shown?.remove();
  const box = createPart("div", "link-preview card");
  box.popover = "manual";
  box.role = "tooltip";
  box.toggleAttribute("data-protected", !!note.protected);
  if (note.title) box.append(createPart("strong", "", labelOf(note)));
  const prose = createPart("div", "prose");
  box.append(prose);
  (link.closest("main") ?? document.body).append(box);
  drawExcerpt(prose, note, link.dataset.heading, LENGTH);
  box.showPopover();
  const { top, bottom, left } = link.getBoundingClientRect();
  const isBelow = bottom < window.innerHeight / 2;
  box.style.left = `${Math.max(MARGIN, Math.min(left, document.documentElement.clientWidth - box.offsetWidth - MARGIN))}px`;
  box.style[isBelow ? "top" : "bottom"] = `${(isBelow ? bottom : window.innerHeight - top) + 4}px`;
  shown = box;
  shownFor = link;
}

function createPart(tag: string, className: string, textContent = ""): HTMLElement {
  return Object.assign(document.createElement(tag), { className, textContent, dir: "auto" });
}

function close(): void {
  clearTimeout(timer);
  shown?.remove();
  shown = pointedAt = undefined;
}
