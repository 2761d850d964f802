import {
  ALIAS,
  foldKey,
  JOURNAL,
  NAME_MARKS,
  READ_ONLY,
  SYNC_CONFLICT,
  TEMPLATE,
  withKey,
} from "../../contract/attribute-keys.ts";
import { ApiError } from "../../contract/errors.ts";
import { idOf, noteName } from "../../contract/ids.ts";
import { MAX_COPIED_NOTES } from "../../contract/limits.ts";
import { insertAttachment } from "../attachments/links.ts";
import { attachmentsOf } from "../attachments/rows.ts";
import { ownAttributes } from "../attributes/rows.ts";
import { changeAttributes } from "../attributes/write.ts";
import { type NoteKey, type NoteRow, noteById, readBody } from "../notes/rows.ts";
import { createNote, type NoteFields, updateNote } from "../notes/write.ts";
import { fragment, select } from "../store/sql.ts";
import type { Transaction } from "../store/store.ts";
import { requireOpen } from "../vault/clear.ts";
import { protectNote } from "../vault/protect.ts";
import { isProtected } from "../vault/rows.ts";
import { sealedName, secretOf } from "../vault/sealed-file.ts";
import { childPlacements, subtreeOf } from "./rows.ts";
import { addPlacement, hasChildren } from "./write.ts";

/** Makes an unfiled copy of a note and all below it. */
export function duplicate(transaction: Transaction, source: NoteRow, title?: string): NoteKey {
  const uids = uidsForCopies(transaction, source, transaction.newId(), transaction.newId);
  const copy = copyNote(transaction, source, uids, { title });
  copyBelow(transaction, source, copy, uids);
  return copy;
}

/** `idFor` names each copy after its original's id, where every device has to come to the same. */
export function applyTemplate(
  transaction: Transaction,
  note: NoteRow,
  template: NoteRow,
  idFor: (of: string) => string = transaction.newId,
): void {
  relateToTemplate(transaction, note, template, idFor(TEMPLATE));
  fillFromTemplate(transaction, note, template, idFor);
}

/** The note then has the template's attributes. */
export function relateToTemplate(transaction: Transaction, note: NoteRow, template: NoteRow, uid: string): void {
  const relation = { type: "RELATION", key: TEMPLATE, value: noteName(template.uid), inheritable: false } as const;
  changeAttributes(transaction, note, { put: [{ ...relation, uid }] });
}

/** Gives a note its template's text and children, where it has none. Attributes are inherited, and need no copy. */
export function fillFromTemplate(
  transaction: Transaction,
  note: NoteRow,
  template: NoteRow,
  idFor: (of: string) => string = transaction.newId,
): void {
  const { sql } = transaction;
  if (note.id === template.id) return;
  requireOpen(sql, template);
  if (template.isProtected) protectNote(transaction, noteById(sql, note.id));
  if (!readBody(sql, note.id).content && attachmentsOf(sql, note.id).length === 0) {
    const { content, type, language, attachments } = fieldsOf(transaction, template);
    updateNote(transaction, noteById(sql, note.id), { content, type, language, attachments });
  }
  if (hasChildren(sql, note.id)) return;
  const uids = uidsForCopies(transaction, template, note.uid, idFor);
  // The note may itself be filed under its template.
  uids.delete(note.uid);
  const copies = copyBelow(transaction, template, note, uids, idFor);
  // What guards a template's parts against changes would keep their copies from being filled in.
  for (const copy of copies) {
    changeAttributes(transaction, copy, { drop: withKey(ownAttributes(sql, copy.id), READ_ONLY) });
  }
}

/** For each note of the subtree, by its wire id, that of its copy. */
export function uidsForCopies({ sql }: Transaction, top: NoteKey, topCopy: string, idFor: (of: string) => string) {
  const rows = select<{ uid: string }>(
    sql,
    fragment`SELECT uid FROM (${subtreeOf(top.id)} LIMIT ${MAX_COPIED_NOTES + 1}) JOIN notes USING (id)`,
  );
  if (rows.length > MAX_COPIED_NOTES) {
    throw new ApiError("invalid", `This would copy more than ${MAX_COPIED_NOTES} notes, which is the limit.`);
  }
  return new Map(rows.map(({ uid }) => [uid, uid === top.uid ? topCopy : idFor(uid)]));
}

/** A note that is filed twice in the subtree is copied once, and filed twice. Gives the copies. */
function copyBelow(
  transaction: Transaction,
  top: NoteRow,
  topCopy: NoteKey,
  uids: Map<string, string>,
  idFor: (of: string) => string = transaction.newId,
): NoteKey[] {
  const { sql } = transaction;
  const copies = new Map([[top.id, topCopy]]);
  for (const [id, parent] of copies) {
    for (const { noteId, noteUid, position, prefix } of childPlacements(sql, top.authorId, id)) {
      // An id that is taken is that of a copy from an earlier time, which has since been filed elsewhere.
      const isTaken =
        !copies.has(noteId) && sql.get("SELECT 1 FROM notes WHERE uid = ?", [uids.get(noteUid) ?? noteUid]);
      if (isTaken) continue;
      const copy =
        copies.get(noteId) ??
        copyNote(transaction, noteById(sql, noteId), uids, { protected: isProtected(sql, parent.id) });
      copies.set(noteId, copy);
      addPlacement(transaction, copy, {
        uid: idFor(`${parent.uid}/${noteUid}`),
        parentId: parent.id,
        position,
        prefix,
      });
    }
  }
  return [...copies.values()].filter((copy) => copy !== topCopy);
}

/** Relations within the subtree lead to the copies. */
export function copyNote(
  transaction: Transaction,
  source: NoteRow,
  uids: Map<string, string>,
  wanted: { title?: string; protected?: boolean },
): NoteKey {
  requireOpen(transaction.sql, source);
  const uid = uids.get(source.uid) ?? transaction.newId();
  const attributes = ownAttributes(transaction.sql, source.id)
    .filter(({ foldedKey }) => ![ALIAS, ...NAME_MARKS, JOURNAL, foldKey(SYNC_CONFLICT)].includes(foldedKey))
    .map((row) => {
      const copied = row.type === "RELATION" && uids.get(idOf(row.value));
      return copied ? { ...row, value: noteName(copied) } : row;
    });
  const fields = fieldsOf(transaction, source);
  const id = createNote(
    transaction,
    { id: source.authorId },
    uid,
    { ...fields, title: wanted.title ?? fields.title, protected: wanted.protected || !!source.isProtected },
    attributes,
  );
  return { id, uid };
}

/** The copy gets attachments of its own, which share their files. */
function fieldsOf(transaction: Transaction, source: NoteRow): NoteFields {
  const { sourcePath, location, ...body } = readBody(transaction.sql, source.id);
  const attachments = attachmentsOf(transaction.sql, source.id).map((row) => {
    const { uid, hash, envelope, filename, type } = row;
    const name = transaction.newId();
    insertAttachment(transaction, source.authorId, {
      uid: name,
      hash,
      ...(envelope
        ? sealedName(transaction.sql, source.authorId, name, secretOf(transaction.sql, row))
        : { filename, type }),
    });
    body.content = body.content.replaceAll(`attachments/${uid}`, `attachments/${name}`);
    return { name };
  });
  return { ...body, location: JSON.parse(location ?? "null"), attachments };
}
