import { noteName } from "../../../contract/ids.ts";
import type { Neighbourhood } from "../../../contract/relations.ts";
import type { Reader } from "../../kernel/actor.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { canRead } from "../../model/access/readable.ts";
import { incoming, outgoing } from "../../model/links/resolve.ts";
import { noteRef } from "../../model/notes/refs.ts";
import { type NoteRow, noteById } from "../../model/notes/rows.ts";
import { childPlacements, parentIds } from "../../model/tree/rows.ts";

const MAX_NOTES = 40;
/** Of each kind of neighbour: of the note in the middle, and of the others. */
const EACH = [10, 3];

type Edge = Neighbourhood["edges"][number];

/** The notes within two steps of one, along links and the tree. */
export function neighbourhood(sql: Sql, reader: Reader, middle: NoteRow): Neighbourhood {
  const notes = new Map([[middle.id, { note: middle, steps: 0 }]]);
  const edges = new Map<string, Edge>();
  for (const { note, steps } of notes.values()) {
    const limit = EACH[steps];
    if (limit === undefined) break;
    const reach = (ids: number[], kind: Edge["kind"], isOutgoing: boolean) => {
      for (const id of ids.slice(0, limit)) {
        if (!notes.has(id) && notes.size < MAX_NOTES) notes.set(id, { note: noteById(sql, id), steps: steps + 1 });
        const other = notes.get(id)?.note;
        if (!other) continue;
        const [from, to] = isOutgoing ? [note.uid, other.uid] : [other.uid, note.uid];
        edges.set(`${kind} ${from} ${to}`, { from: noteName(from), to: noteName(to), kind });
      }
    };
    reach(
      outgoing(sql, reader, note, limit).map(({ id }) => id),
      "LINK",
      true,
    );
    reach(
      incoming(sql, reader, note, limit).map(({ id }) => id),
      "LINK",
      false,
    );
    reach(
      parentIds(sql, note.id).filter((id) => canRead(sql, reader, id)),
      "CHILD",
      false,
    );
    // The middle note's siblings say little about it.
    if (steps === 0)
      reach(
        childPlacements(sql, note.authorId, note.id, limit, reader).map(({ noteId }) => noteId),
        "CHILD",
        true,
      );
  }
  return { notes: [...notes.keys()].map((id) => noteRef(sql, id)), edges: [...edges.values()] };
}
