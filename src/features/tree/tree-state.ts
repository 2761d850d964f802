import { signal } from "@preact/signals";
import type { NoteRef } from "../../../worker/contract/attributes.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import type { Placement } from "../../../worker/contract/tree.ts";
import { showTree } from "../../ui/page/drawer.ts";
import { remembered } from "../../ui/remembered.ts";

const MAX_REMEMBERED = 200;

/** A note in one of its places, or an unfiled one. */
export interface Node {
  note: Note;
  placement?: Placement;
}

/** By the note's name, so a clone is open in all its places. */
export const openNotes = remembered<string[]>("tree-open", []);
/** The note whose subtree alone is shown. Its title is not remembered, because it may be protected. */
export const focusedSubtree = remembered<Pick<NoteRef, "name"> | null>("tree-top", null);
/** The placement that was opened last, which decides a clone's breadcrumbs. */
export const lastOpened = signal("");
/** The placement whose row takes the keyboard once it is drawn; `""` for the open note's row, or else the one that had it last. */
export const wantsFocus = signal<string>();
/** The placement whose row is being renamed. */
export const renaming = signal("");

export function setOpen(names: string[], isOpen = true): void {
  const others = openNotes.peek().filter((name) => !names.includes(name));
  openNotes.value = (isOpen ? [...others, ...names] : others).slice(-MAX_REMEMBERED);
}

export function focusTree(): void {
  showTree();
  wantsFocus.value = "";
}

/** The node that each row shows. */
export const rowNodes = new WeakMap<Element, Required<Node>>();
