import { useMemo, useState } from "preact/hooks";
import type { Note } from "../../../worker/contract/notes.ts";

export interface Row {
  /** As it was last listed. */
  note: Note;
  isListed: boolean;
}

/**
 * A row that leaves the page or moves in it loses the focus. So while the focus is among the rows they keep their order,
 * new ones come last, and those that have had the focus stay. When `scope` changes, they are other rows.
 */
export function useSteadyRows(notes: Note[], scope: object) {
  const [hasFocus, setHasFocus] = useState(false);
  const drawn = useMemo(() => ({ rows: [] as Row[], visited: new Set<string>() }), [scope]);
  const listed = new Map(notes.map((note) => [note.name, note]));
  const rows = new Map<string, Row>();
  if (hasFocus) {
    for (const { note } of drawn.rows) {
      if (listed.has(note.name) || drawn.visited.has(note.name)) rows.set(note.name, { note, isListed: false });
    }
  }
  for (const note of notes) rows.set(note.name, { note, isListed: true });
  drawn.rows = [...rows.values()];

  function enter({ name }: Note): void {
    drawn.visited.add(name);
    setHasFocus(true);
  }

  function leave({ currentTarget, target, relatedTarget }: FocusEvent & { currentTarget: HTMLElement }): void {
    // The field stays the active one when it is the window that loses the focus.
    if (document.activeElement === target) return;
    if (relatedTarget instanceof Node && currentTarget.contains(relatedTarget)) return;
    drawn.visited.clear();
    setHasFocus(false);
  }

  return { rows: drawn.rows, enter, leave };
}
