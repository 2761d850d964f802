import { shortDigest } from "../../kernel/bytes/digest.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { type SearchRename, unmergedEditsOf } from "../../model/content/rows.ts";
import { hintsOf, NOTE_COLUMNS, type NoteRow } from "../../model/notes/rows.ts";
import { insertRevision } from "../../model/revisions/keep.ts";
import { readRevision } from "../../model/revisions/read.ts";
import { findRevision } from "../../model/revisions/rows.ts";
import type { Text } from "../../model/revisions/text.ts";
import { firstReview } from "../../model/revisions/thin.ts";
import { storeUnmergedEdits } from "../../model/write/envelopes.ts";
import { renameTermIfSpelled } from "../fields/searches.ts";
import { renameInSearch } from "../tags/rename-in-searches.ts";
import { undoRewrite } from "./follow.ts";
import { rewriteSearch } from "./rewrite-search.ts";

/*
 * A tag or a field can be renamed with no key, on a server too. So each protected saved search gets the rename as an unmerged edit,
 * which the next device that is unlocked applies.
 */

/** Protected notes keep the old name, so a search goes on asking for that too. */
function follow(search: string, { of }: SearchRename): string {
  if (of.kind === "tag") return renameInSearch(search, of, { inProtected: true, answersTo: () => true });
  return rewriteSearch(search, renameTermIfSpelled(of, { hasValues: true, hasTag: true }));
}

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

/** Gives the new search. The old one goes to the history, where an undo finds it on any device. */
export function applyRename(transaction: Transaction, note: NoteRow, text: Text, rename: SearchRename): string {
  const { sql, now } = transaction;
  const uid = shortDigest(rename.id, note.uid);
  if (rename.isUndo) {
    const before = readRevision(sql, note, uid)?.content;
    if (before === undefined) return text.content;
    return undoRewrite(before, follow(before, rename), text.content);
  }
  const renamed = follow(text.content, rename);
  if (renamed !== text.content && !findRevision(sql, uid)) {
    const times = { createTime: note.updateTime, endTime: now, reviewTime: firstReview(now) };
    insertRevision(transaction, note.id, { uid, title: text.title, content: text.content, ...times });
  }
  return renamed;
}
