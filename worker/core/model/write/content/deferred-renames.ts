import { shortDigest } from "../../../kernel/bytes/digest.ts";
import type { Transaction } from "../../../kernel/store/store.ts";
import { unmergedEditsOf } from "../../content/rows.ts";
import type { SearchRename } from "../../content/schemas.ts";
import { hintsOf, NOTE_COLUMNS, type NoteRow } from "../../notes/rows.ts";
import { storeUnmergedEdits } from "./envelopes.ts";

/*
 * A tag or a field can be renamed with no key, on a server too. So each protected saved search gets the rename as an unmerged edit,
 * which the next device that is unlocked applies.
 */

export function deferRename({ sql, record }: Transaction, authorId: number, searchRename: SearchRename): void {
  const searches = sql.all<NoteRow>(
    `SELECT ${NOTE_COLUMNS} FROM notes n WHERE n.author_id = ? AND n.is_protected = 1 AND n.type = 'SEARCH'`,
    [authorId],
  );
  for (const note of searches) {
    const uid = shortDigest(searchRename.id, searchRename.isUndo ? "undo" : "rename");
    const edits = unmergedEditsOf(sql, note.id).filter((edit) => edit.uid !== uid);
    sql.run("UPDATE notes SET clock = ? WHERE id = ?", [record("note", note.uid, hintsOf(note)), note.id]);
    storeUnmergedEdits(sql, note.id, [...edits, { uid, base: "", edit: "", searchRename }]);
  }
}
