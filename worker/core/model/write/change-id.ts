import { noteName } from "../../../contract/ids.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { ownAttributes } from "../attributes/rows.ts";
import { NOTE_COLUMNS, type NoteRow, noteByUid, readBody } from "../notes/rows.ts";
import { allPlacementsOf, type PlacementRow, SELECT_PLACEMENTS } from "../tree/rows.ts";
import { userById } from "../users/users.ts";
import { changeAttributes } from "./attributes.ts";
import { followNoteId } from "./content/new-ids.ts";
import { noteIdChanging } from "./hooks.ts";
import { updateNote } from "./notes.ts";

/** Gives a note another wire id, and makes all that names it follow. */
export function renameNote(transaction: Transaction, uid: string, newUid: string): void {
  const { sql, record } = transaction;
  const note = noteByUid(sql, uid);
  if (!note) return;
  record("note", uid, { erased: true });
  const clock = record("note", newUid);
  const finishers = transaction.handlersOf(noteIdChanging).map((handle) => handle(transaction, note));
  const parts = { attribute: ownAttributes(sql, note.id), placement: allPlacementsOf(sql, note.id) };
  for (const entity of ["attribute", "placement"] as const) {
    for (const part of parts[entity]) {
      record(entity, `${uid}/${part.uid}`, { erased: true });
      record(entity, `${newUid}/${part.uid}`);
    }
  }
  for (const child of sql.all<PlacementRow>(`${SELECT_PLACEMENTS} WHERE p.parent_id = ?`, [note.id])) {
    record("placement", `${child.noteUid}/${child.uid}`);
  }
  for (const entity of ["attachment", "revision"] as const) {
    const rows = sql.all<{ uid: string }>(`SELECT uid FROM ${entity}s WHERE note_id = ?`, [note.id]);
    for (const row of rows) record(entity, row.uid);
  }
  for (const column of ["comment_on", "deleted_with"]) {
    for (const row of sql.all<{ uid: string }>(`SELECT uid FROM notes WHERE ${column} = ?`, [uid])) {
      sql.run(`UPDATE notes SET ${column} = ?, clock = ? WHERE uid = ?`, [newUid, record("note", row.uid), row.uid]);
    }
  }
  followNoteId(sql, note, { id: uid, newId: newUid, salt: userById(sql, note.authorId).uid });
  sql.run("UPDATE notes SET uid = ?, clock = ? WHERE id = ?", [newUid, clock, note.id]);
  for (const finish of finishers) finish();

  const name = noteName(uid);
  const newName = noteName(newUid);
  const linking =
    "SELECT note_id FROM note_links WHERE link = ?1 UNION SELECT note_id FROM attributes WHERE type = 'RELATION' AND comparable = ?1";
  for (const source of sql.all<NoteRow>(
    `SELECT ${NOTE_COLUMNS} FROM notes n WHERE n.id IN (${linking}) AND +n.author_id = ?2`,
    [name, note.authorId],
  )) {
    const relations = ownAttributes(sql, source.id).filter(({ type, value }) => type === "RELATION" && value === name);
    changeAttributes(transaction, source, { put: relations.map((relation) => ({ ...relation, value: newName })) });
    replaceName(transaction, source, name, newName);
  }
}

/** In a note's text. A name is made of an id, so it needs no escaping. */
export function replaceName(transaction: Transaction, note: NoteRow, name: string, newName: string): void {
  if (note.isProtected) return;
  const content = readBody(transaction.sql, note.id).content.replace(new RegExp(`\\b${name}(?![\\w-])`, "g"), newName);
  updateNote(transaction, note, { content, updateTime: note.updateTime });
}
