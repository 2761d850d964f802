import { noteById } from "../../../worker/core/model/notes/rows.ts";
import { insertRevision } from "../../../worker/core/model/revisions/keep.ts";
import { findUser } from "../../../worker/core/model/users/users.ts";
import { insertAttachment } from "../../../worker/core/model/write/attachments.ts";
import { trashNote } from "../../../worker/core/model/write/delete-note.ts";
import { createNote } from "../../../worker/core/model/write/notes.ts";
import { addPlacement } from "../../../worker/core/model/write/placements.ts";

/** Makes each table and each list longer, with rows that are older than all others. */
export function addFiller({ app, sql }, from, to) {
  const [owner, other] = [findUser(sql, "owner"), findUser(sql, "other")];
  const { hash } = sql.get("SELECT hash FROM files");
  const idOf = (uid) => sql.get("SELECT id FROM notes WHERE uid = ?", [uid]).id;

  /** Linked, labelled and filed, thirty to a parent, with a past and a file. */
  function addNote(transaction, index) {
    const [uid, createTime] = [`filler-${index}`, 1e9 + index];
    insertAttachment(transaction, owner.id, { uid, hash, filename: "filler.txt", type: "text/plain", createTime });
    const fields = { title: `Filler ${index}`, content: `filler #common [[Filler ${index - 1}]]`, createTime };
    const label = { uid, type: "LABEL", key: "number", value: String(index), inheritable: false };
    const id = createNote(transaction, owner, uid, { ...fields, attachments: [{ name: uid }] }, [label]);
    addPlacement(transaction, { id, uid }, { parentId: index ? idOf(`filler-${Math.floor(index / 30)}`) : null });
    insertRevision(transaction, id, { uid, title: "", content: "", createTime, endTime: createTime, reviewTime: null });
  }

  function addOthers(transaction, index) {
    const add = (author, kind, fields) =>
      createNote(transaction, author, `${kind}-${index}`, { content: "x", createTime: 1e9 + index, ...fields });
    add(other, "public", { visibility: "PUBLIC" });
    if (index % 4 > 0) return;
    add(owner, "archived", { state: "ARCHIVED" });
    add(owner, "comment", { commentOn: `filler-${index}` });
    add(other, "private");
    trashNote(transaction, noteById(sql, add(owner, "trashed")));
  }

  app.services.store.write((transaction) => {
    for (let index = from; index < to; index++) {
      addNote(transaction, index);
      addOthers(transaction, index);
    }
  });
}
