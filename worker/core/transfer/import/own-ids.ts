import { twinId } from "../../kernel/bytes/digest.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { encryptedFieldsAfter, type IdChange } from "../../model/content/records.ts";
import { replaceReferences, withRevisionIds } from "../../model/references.ts";
import { userById } from "../../model/users/users.ts";
import type { ImportedNote, Item } from "./items.ts";

export interface OwnIds {
  /** Gives the item with the ids that it has here. It must see every item, in order. */
  claim(item: Item): Item;
  /** The id that a row of this table has here. */
  own(table: string, id: string): string;
  /** The id of a note or a file that has been claimed. Any other stays, since it may be another user's by right. */
  known(id: string): string;
}

const SAME_IDS: OwnIds = { claim: (item) => item, own: (_table, id) => id, known: (id) => id };

/**
 * Two people may import the same files, which give the same ids. What has another user's id gets one of its own here,
 * and the same one each time.
 */
export function createOwnIds(sql: Sql, userId: number): OwnIds {
  if (!sql.get("SELECT 1 FROM users WHERE id != ?", [userId])) return SAME_IDS;
  const user = userById(sql, userId);
  const twinOf = (id: string) => twinId(user.uid, id);
  const changeOf = (id: string, newId: string): IdChange => ({ id, newId, salt: user.uid });
  const replaced = new Set<string>();

  function own(table: string, id: string): string {
    const ownerOf = (uid: string) =>
      sql.get<{ id: number }>(`SELECT author_id AS id FROM ${table} WHERE uid = ?`, [uid])?.id;
    const owner = ownerOf(id);
    if (owner === userId || (owner === undefined && ownerOf(twinOf(id)) === undefined)) return id;
    return twinOf(id);
  }

  function claimId(table: string, id: string): string {
    const claimed = own(table, id);
    if (claimed !== id) replaced.add(id);
    return claimed;
  }

  const known = (id: string) => (replaced.has(id) ? twinOf(id) : id);

  const relinked = (text: string, noteIdFor: (id: string) => string) =>
    replaceReferences(text, (collection, id) => (collection === "memos" ? noteIdFor(id) : known(id)));

  function ownNote(note: ImportedNote): ImportedNote {
    const id = claimId("notes", note.id);
    // A copy of someone's note links to the other copies, some of which are yet to come.
    const linked = (uid: string) => (id !== note.id && !note.hasDerivedId ? own("notes", uid) : known(uid));
    const relink = (text: string) => relinked(text, linked);
    const ownRevision = (uid: string) => (id === note.id ? uid : twinOf(uid));
    return {
      ...note,
      id,
      content: relink(note.content),
      ...encryptedFieldsAfter(changeOf(note.id, id), note, known),
      attributes: note.attributes.map((row) =>
        row.type === "RELATION" ? { ...row, value: relink(row.value) } : withRevisionIds(row, ownRevision),
      ),
      attachments: note.attachments.map(known),
      deletedWith: note.deletedWith && linked(note.deletedWith),
      commentOn: note.commentOn && known(note.commentOn),
    };
  }

  function claim(item: Item): Item {
    switch (item.kind) {
      case "note":
        return ownNote(item);
      case "file": {
        const id = claimId("attachments", item.id);
        return { ...item, id, ...encryptedFieldsAfter(changeOf(item.id, id), item) };
      }
      case "revision": {
        if (!replaced.has(item.noteId)) return item;
        const noteId = twinOf(item.noteId);
        const content = relinked(item.content, (id) => own("notes", id));
        return {
          ...item,
          noteId,
          content,
          uid: twinOf(item.uid),
          ...encryptedFieldsAfter(changeOf(item.noteId, noteId), item),
        };
      }
      case "placements": {
        const placements = item.placements.map((place) => ({ ...place, parent: place.parent && known(place.parent) }));
        return { ...item, noteId: known(item.noteId), placements };
      }
      default:
        return item;
    }
  }

  return { claim, own, known };
}
