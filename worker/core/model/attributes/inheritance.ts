import { ALIAS, JOURNAL, NAME_MARKS, READ_ONLY, TEMPLATE } from "../../../contract/attribute-keys.ts";
import { idOf } from "../../../contract/ids.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { parentIds } from "../tree/rows.ts";
import { type AttributeRow, ownAttributes } from "./rows.ts";

/*
 * For each key the nearest source wins: the note itself, then its templates, then what the notes above
 * it hand down. `holders.ts` follows the same rule from the top, for searching.
 */

/** These say which note this is, or guard its own text, so a template keeps them to itself. */
export const NOT_LENT = [TEMPLATE, ALIAS, ...NAME_MARKS, JOURNAL, READ_ONLY];

type ByNote = (noteId: number) => AttributeRow[];

/** `known` is what the caller has read of the note already. */
export type Inheritance = (noteId: number, known?: { hasOwn: boolean; parents: number[] }) => AttributeRow[];

/** Gives notes' own and inherited attributes. It remembers what it has read, so it is good until the next write. */
export function createInheritance(sql: Sql): Inheritance {
  const own = memoized((id) => ownAttributes(sql, id));
  const parents = memoized((id) => parentIds(sql, id));
  const templates = memoized((id) =>
    own(id)
      .filter(({ type, foldedKey }) => type === "RELATION" && foldedKey === TEMPLATE)
      .flatMap(({ value }) => {
        const sameAuthor =
          "SELECT id FROM notes WHERE uid = ? AND author_id = (SELECT author_id FROM notes WHERE id = ?)";
        return sql.get<{ id: number }>(sameAuthor, [idOf(value), id])?.id ?? [];
      }),
  );
  const local = gathered(templates, (id, lent) =>
    overlay(
      own(id),
      lent.filter(({ foldedKey }) => !NOT_LENT.includes(foldedKey)),
    ),
  );
  const handedDown = gathered(parents, (id, above) =>
    overlay(
      local(id).filter(({ inheritable }) => inheritable),
      above,
    ),
  );
  const inherits = isAnythingInheritable(sql);
  return (id, known) =>
    overlay(
      known?.hasOwn === false ? [] : local(id),
      inherits ? (known?.parents ?? parents(id)).flatMap(handedDown) : [],
    );
}

export const isAnythingInheritable = (sql: Sql) => !!sql.get("SELECT 1 FROM attributes WHERE inheritable = 1");

function overlay(near: AttributeRow[], far: AttributeRow[]): AttributeRow[] {
  const taken = new Set(near.map(({ type, foldedKey }) => type + foldedKey));
  return [...near, ...new Set(far.filter(({ type, foldedKey }) => !taken.has(type + foldedKey)))];
}

/** Combines each note with what its sources give. It uses no recursion, and a cycle's way back counts as empty. */
function gathered(
  sourcesOf: (id: number) => number[],
  combine: (id: number, fromSources: AttributeRow[]) => AttributeRow[],
): ByNote {
  const done = new Map<number, AttributeRow[]>();
  return (start) => {
    const stack = [start];
    const entered = new Set<number>();
    let isCyclic = false;
    for (let id = stack.at(-1); id !== undefined; id = stack.at(-1)) {
      entered.add(id);
      const open = done.has(id) ? [] : sourcesOf(id).filter((source) => !done.has(source));
      const next = open.find((source) => !entered.has(source));
      if (next !== undefined) {
        stack.push(next);
        continue;
      }
      isCyclic ||= open.length > 0;
      if (!done.has(id))
        done.set(
          id,
          combine(
            id,
            sourcesOf(id).flatMap((source) => done.get(source) ?? []),
          ),
        );
      stack.pop();
    }
    const result = done.get(start) ?? [];
    // Within a cycle, the results hold only as seen from where it was entered.
    if (isCyclic) done.clear();
    return result;
  };
}

function memoized<Value>(read: (id: number) => Value): (id: number) => Value {
  const known = new Map<number, Value>();
  return (id) => {
    const value = known.get(id) ?? read(id);
    known.set(id, value);
    return value;
  };
}
