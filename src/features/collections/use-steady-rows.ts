import { useMemo, useState } from "preact/hooks";
import type { Note } from "../../../worker/contract/notes.ts";

export interface Row {
  /** As it was last listed. */
  note: Note;
  isListed: boolean;
}

/**
 * A row that leaves the page or moves in it loses the focus. So while the focus is among the rows, those that have had it stay.
 * They also keep their order, with new ones last, until Enter ends the typing. When `scope` changes, they are other rows.
 */
export function useSteadyRows(notes: Note[], scope: object) {
  const [hold, setHold] = useState<"nothing" | "rows" | "order">("nothing");
  const drawn = useMemo(() => ({ rows: [] as Row[], visited: new Set<string>() }), [scope]);
  const listed = new Set(notes.map(({ name }) => name));
  const rows = notes.map((note) => ({ note, isListed: true }));
  for (const [index, { note }] of drawn.rows.entries()) {
    if (drawn.visited.has(note.name) && !listed.has(note.name)) rows.splice(index, 0, { note, isListed: false });
  }
  if (hold === "order") {
    const places = new Map(drawn.rows.map(({ note }, index) => [note.name, index]));
    const placeOf = ({ note }: Row) => places.get(note.name) ?? places.size;
    rows.sort((a, b) => placeOf(a) - placeOf(b));
  }
  drawn.rows = rows;

  function enter({ name }: Note): void {
    drawn.visited.add(name);
    setHold("order");
  }

  function leave({ currentTarget, target, relatedTarget }: FocusEvent & { currentTarget: HTMLElement }): void {
    // The field stays the active one when it is the window that loses the focus.
    if (document.activeElement === target) return;
    if (relatedTarget instanceof Node && currentTarget.contains(relatedTarget)) return;
    drawn.visited.clear();
    setHold("nothing");
  }

  function onKeyDown({ key, target }: KeyboardEvent): void {
    setHold(key === "Enter" && target instanceof HTMLInputElement ? "rows" : "order");
  }

  return { rows, enter, bodyProps: { onFocusOut: leave, onKeyDown } };
}
