import { effect } from "@preact/signals";
import { isReadOnly } from "../../../worker/contract/attribute-keys.ts";
import { fold } from "../../../worker/contract/fold.ts";
import { deleteNote } from "../../notes/actions/note-commands.ts";
import { landOn } from "../../ui/focus.ts";
import { characterOf, isModifier, shortcutOf } from "../../ui/keys.ts";
import { isNarrow } from "../../ui/page/drawer.ts";
import { dropKeptCharacters, keepCharacter, keptCharacters, typeLoose } from "../commands/loose-typing.ts";
import { moveNote, removeFromHere, startChild } from "./tree-actions.ts";
import { renaming, rowNodes, setOpen, wantsFocus } from "./tree-state.ts";

const ROW = "[role=treeitem]";
const TYPING_PAUSE = 1000;

const rowsOf = (tree: Element) => [...tree.querySelectorAll<HTMLElement>(ROW)];
const nodeOf = (row: Element | null | undefined) => (row ? rowNodes.get(row) : undefined);
const rowIn = (wrapper: Element | null | undefined) => wrapper?.querySelector<HTMLElement>(`:scope > ${ROW}`);

let typed = { text: "", time: 0 };

/** Focusing alone would scroll it to the middle. */
function focusRow(row: HTMLElement | null | undefined): void {
  row?.focus({ preventScroll: true });
  row?.scrollIntoView({ block: "nearest" });
}

export function onTreeKey(event: KeyboardEvent): void {
  const row = event.target as HTMLElement;
  const node = nodeOf(row);
  if (!node) return;
  const { note, placement } = node;
  const rows = rowsOf(event.currentTarget as Element);
  const at = rows.indexOf(row);
  const isOpen = row.ariaExpanded === "true";
  const wrapper = row.parentElement;
  const nextRow = rowIn(wrapper?.nextElementSibling);
  const parentRow = rowIn(wrapper?.parentElement);
  const previous = nodeOf(rowIn(wrapper?.previousElementSibling));
  const next = nodeOf(nextRow);
  const parent = nodeOf(parentRow);
  const click = (selector: string) => row.querySelector<HTMLElement>(selector)?.click();

  function move(target: Parameters<typeof moveNote>[1]): void {
    if (target.parent !== placement.parent) wantsFocus.value = placement.name;
    moveNote(placement, target);
  }

  function leave(): void {
    focusRow(rows[at - 1] ?? nextRow);
    if (note.placements.length > 1) removeFromHere({ note, placement });
    else deleteNote(note);
  }

  const actions: Record<string, (() => unknown) | undefined> = {
    ArrowDown: () => focusRow(rows[at + 1]),
    ArrowUp: () => focusRow(rows[at - 1]),
    Home: () => focusRow(rows[0]),
    End: () => focusRow(rows.at(-1)),
    ArrowRight: () => (isOpen ? focusRow(rowIn(row.nextElementSibling)) : note.hasChildren && setOpen([note.name])),
    ArrowLeft: () => (isOpen ? setOpen([note.name], false) : focusRow(parentRow)),
    Enter: () => click("a"),
    // It closes a drawer by itself.
    Escape: isNarrow.value ? undefined : () => landOn(document.querySelector("main")),
    " ": () => click("[aria-haspopup]"),
    ContextMenu: () => click("[aria-haspopup]"),
    F2() {
      if (!isReadOnly(note) && !note.locked) renaming.value = placement.name;
    },
    "+": () => startChild(note.name),
    Delete: () => !event.repeat && leave(),
    "Alt-ArrowUp": () => previous && move({ parent: placement.parent, before: previous.note.name }),
    "Alt-ArrowDown": () => next && move({ parent: placement.parent, after: next.note.name }),
    "Alt-ArrowRight": () => previous && move({ parent: previous.note.name }),
    "Alt-ArrowLeft": () => parent && move({ parent: parent.placement.parent, after: parent.note.name }),
  };
  if (isModifier(event)) return;
  const character = characterOf(event) ?? "";
  // After a letter, a space or a plus is part of the text. It must not open a menu or make a note.
  const isText = /[\p{L}\p{N}]/u.test(character) || (keptCharacters() !== "" && /[^\n]/.test(character));
  const action = isText ? () => typeAhead(event, rows, at) : actions[shortcutOf(event)];
  if (!action) return;
  if (!isText) dropKeptCharacters();
  event.preventDefault();
  action();
}

/** Goes to the row whose title begins with what is typed. If there is none, it was text for a new note. */
function typeAhead({ key, timeStamp }: KeyboardEvent, rows: HTMLElement[], at: number): void {
  const goesOn = keptCharacters() !== "" && timeStamp - typed.time < TYPING_PAUSE;
  typed = { text: (goesOn ? typed.text : "") + fold(key), time: timeStamp };
  const from = goesOn ? at : at + 1;
  const candidates = [...rows.slice(from), ...rows.slice(0, from)];
  const found = candidates.find((row) => fold(row.ariaLabel ?? "").startsWith(typed.text));
  if (found) keepCharacter(key);
  else typeLoose(key);
  focusRow(found);
}

/** Tab stops at one row of the tree, and the focus follows a row that moves. Returns a way to stop. */
export function keepOneTabStop(tree: HTMLElement): () => void {
  let stop: HTMLElement | undefined;
  let hasFocus = false;
  /** The focus was sent here, and belongs on the open note's row, which may be drawn a little later than the first. */
  let isArriving = false;

  function update(): void {
    const rows = rowsOf(tree);
    const wanted = wantsFocus.peek();
    const moved = wanted ? rows.find((row) => row !== stop && nodeOf(row)?.placement.name === wanted) : undefined;
    const open = [stop, ...rows].find((row) => row?.isConnected && row.ariaSelected === "true");
    isArriving ||= wanted === "";
    const arrived = isArriving ? open : undefined;
    if (arrived) isArriving = false;
    stop = moved ?? arrived ?? (stop?.isConnected ? stop : (open ?? rows[0]));
    for (const row of rows) {
      const index = row === stop ? "0" : "-1";
      if (row.getAttribute("tabindex") !== index) row.setAttribute("tabindex", index);
    }
    const isAsked = !!moved || !!arrived || (wanted === "" && !!stop);
    if (isAsked) wantsFocus.value = undefined;
    // An element loses the focus when it is put in another place among its siblings.
    if (isAsked || (hasFocus && document.activeElement === document.body)) focusRow(stop);
  }

  function follow({ target }: Event): void {
    hasFocus = target instanceof Element && tree.contains(target);
    const row = hasFocus && (target as Element).closest<HTMLElement>(ROW);
    if (!row || row === stop) return;
    stop = row;
    update();
  }

  const observer = new MutationObserver(update);
  const listening = new AbortController();
  observer.observe(tree, { childList: true, subtree: true });
  for (const type of ["focusin", "pointerdown"]) document.addEventListener(type, follow, { signal: listening.signal });
  const settle = () => (isArriving = false);
  for (const type of ["keydown", "pointerdown", "hashchange"])
    window.addEventListener(type, settle, { signal: listening.signal, capture: true });
  update();
  const stopEffect = effect(() => {
    if (wantsFocus.value === "") queueMicrotask(update);
  });
  return () => {
    observer.disconnect();
    listening.abort();
    stopEffect();
  };
}
