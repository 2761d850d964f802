import { randomId } from "../../../../contract/ids.ts";
import { MAX_TITLE_LENGTH } from "../../../../contract/limits.ts";
import { linkKey } from "../../../../contract/markdown/wiki-links.ts";
import { RANK } from "../../../model/links/derive.ts";
import type { NoteKey } from "../../../model/notes/rows.ts";
import { createNote } from "../../../model/write/notes.ts";
import { addPlacement, placeProblem } from "../../../model/write/placements.ts";
import type { ImportedNote, ImportedPlacements } from "../items.ts";
import type { Ledger } from "./ledger.ts";

/** Adds the placements that are not here. One that has been moved here stays where it is. */
export function writePlacements({ transaction, authorId, remember }: Ledger, item: ImportedPlacements): void {
  const { sql } = transaction;
  const rowId = (uid: string) =>
    sql.get<{ id: number }>("SELECT id FROM notes WHERE uid = ? AND author_id = ?", [uid, authorId])?.id;
  const id = rowId(item.noteId);
  if (id === undefined) return;
  const present = sql.all<{ uid: string }>("SELECT uid FROM placements WHERE note_id = ?", [id]).map(({ uid }) => uid);
  const wanted = item.placements.flatMap(({ id: uid, parent, position, prefix }) => {
    const parentId = parent ? rowId(parent) : null;
    return parentId === undefined ? [] : [{ uid, parentId, position, prefix }];
  });
  // With its parents' files gone, it is better found at the top than not at all.
  const places = wanted.length + present.length > 0 ? wanted : [{ uid: randomId(), parentId: null }];
  for (const place of places) {
    if (present.includes(place.uid) || placeProblem(sql, id, place.parentId)) continue;
    present.push(addPlacement(transaction, { id, uid: item.noteId }, place));
    remember("placement", `${item.noteId}/${place.uid}`);
  }
}

/** Files a new note as its folders say. A note of a folder's name stands for that folder. */
export function fileInFolders(ledger: Ledger, note: NoteKey, { folders, makesFolders }: ImportedNote): void {
  if (!folders) return;
  let [parentId, path] = [null as number | null, ""];
  for (const title of folders.filter(linkKey)) {
    path += `${title}/`;
    const id =
      ledger.folders.get(path) ??
      findChild(ledger, parentId, title) ??
      (makesFolders && addFolder(ledger, parentId, title));
    if (!id) return;
    ledger.folders.set(path, id);
    parentId = id;
  }
  ledger.remember("placement", `${note.uid}/${addPlacement(ledger.transaction, note, { parentId })}`);
}

const findChild = ({ transaction: { sql }, authorId }: Ledger, parentId: number | null, title: string) =>
  sql.get<{ id: number }>(
    `SELECT n.id FROM note_names m CROSS JOIN placements p ON p.note_id = m.note_id CROSS JOIN notes n ON n.id = m.note_id
     WHERE m.link = ? AND m.rank != ? AND +p.parent_id IS ? AND n.author_id = ? AND n.state != 'DELETED' LIMIT 1`,
    [linkKey(title), RANK.alias, parentId, authorId],
  )?.id;

function addFolder({ transaction, authorId, remember, count }: Ledger, parentId: number | null, name: string): number {
  const [uid, title] = [randomId(), name.slice(0, MAX_TITLE_LENGTH).toWellFormed()];
  const id = createNote(transaction, { id: authorId }, uid, { type: "FOLDER", title });
  remember("note", uid);
  remember("placement", `${uid}/${addPlacement(transaction, { id, uid }, { parentId })}`);
  count("folders");
  return id;
}
