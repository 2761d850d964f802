import { noteName } from "../../../contract/ids.ts";
import { deleteMeta, firstMetaOf, readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { linkOf, ownAttributes } from "../../model/attributes/rows.ts";
import { whyUnreadable } from "../../model/content/access.ts";
import { contentsOfEnvelope, ownEnvelopeOf } from "../../model/content/records.ts";
import { NOTE_COLUMNS, type NoteRow, noteByUid, readBody } from "../../model/notes/rows.ts";
import { UNSEEN } from "../../model/replica/just-sent.ts";
import { targetsInSearch } from "../views/named-notes.ts";
import { pinLinksOf } from "./pin.ts";
import { keyOf } from "./ties.ts";
import { serverStateOf } from "./unsent.ts";

/*
 * Sync cannot read protected notes. So when this device loses a name to another device's note, it lists its unsent protected notes,
 * and pins their links once it has the key.
 */

/** Envelopes: the server's, if it had the note, and this device's. */
interface Listed {
  uid: string;
  sent?: string;
  own: string;
}

export function pinProtectedLinksLater(transaction: Transaction, link: string, target: NoteRow): void {
  if (listProtectedNotes(transaction, target.authorId))
    writeMeta(transaction.sql, keyOf("nameToPin", link), target.uid);
}

export const unsentNotes = (sql: Sql, authorId: number, { isProtected }: { isProtected: boolean }) =>
  sql.all<NoteRow>(
    `SELECT ${NOTE_COLUMNS} FROM ${UNSEEN} p CROSS JOIN notes n ON n.uid = p.uid
     WHERE p.kind = 'note' AND +n.is_protected = ? AND +n.author_id = ?`,
    [Number(isProtected), authorId],
  );

/** Says whether any are unsent. */
export function listProtectedNotes({ sql, record }: Transaction, authorId: number): boolean {
  const unsent = unsentNotes(sql, authorId, { isProtected: true });
  const [first] = unsent;
  if (!first) return false;
  for (const note of unsent) if (!readMeta(sql, `noteToPin ${note.uid}`)) list(sql, note);
  // A vault that is unlocked learns of it by this change.
  sql.run("UPDATE notes SET clock = ? WHERE id = ?", [record("note", first.uid), first.id]);
  return true;
}

function list(sql: Sql, { id, uid }: NoteRow): void {
  const sent = serverStateOf(sql, uid);
  const own = ownEnvelopeOf(sql, id);
  // Plain text must not be copied here.
  if (sent === "SAME" || sent?.envelope === "" || own === undefined) return;
  const listed: Listed = { uid, sent: sent?.envelope, own };
  writeMeta(sql, `noteToPin ${uid}`, JSON.stringify(listed));
}

export const hasProtectedLinksToPin = (sql: Sql) => !!firstMetaOf(sql, "noteToPin");

/** A step that needs the key. */
export function pinNextProtectedNote(transaction: Transaction): boolean {
  const { sql, origin } = transaction;
  const next = firstMetaOf(sql, "noteToPin");
  const name = firstMetaOf(sql, "nameToPin");
  if (!next) {
    if (name) deleteMeta(sql, name.key);
    return !!name;
  }
  const listed: Listed = JSON.parse(next.value);
  const note = noteByUid(sql, listed.uid);
  const versions = note && note.authorId === origin.actorId && listedVersionsOf(sql, note);
  deleteMeta(sql, next.key);
  if (!note || !versions) return true;
  for (const link of linksOf(sql, note)) {
    const targetUid = readMeta(sql, keyOf("nameToPin", link));
    if (targetUid) pinLinksOf(transaction, note, link, noteName(targetUid), versions);
  }
  return true;
}

/** Nothing if the note is not listed, or cannot be read. */
export function listedVersionsOf(sql: Sql, note: NoteRow) {
  const json = readMeta(sql, `noteToPin ${note.uid}`);
  if (!json || whyUnreadable(sql, note)) return undefined;
  const listed: Listed = JSON.parse(json);
  const own = contentsOfEnvelope(sql, note.uid, listed.own);
  const sent = listed.sent ? contentsOfEnvelope(sql, note.uid, listed.sent) : undefined;
  return !own || (listed.sent && !sent) ? undefined : { sent, own };
}

/** The keys of a note's links, relations and search terms. */
export function linksOf(sql: Sql, { id }: NoteRow): Set<string> {
  const rows = sql.all<{ link: string }>("SELECT link FROM note_links WHERE note_id = ?", [id]);
  const links = new Set(rows.map(({ link }) => link));
  for (const { type, value } of ownAttributes(sql, id)) if (type === "RELATION") links.add(linkOf(value));
  const { type, content } = readBody(sql, id);
  if (type === "SEARCH") for (const link of targetsInSearch(content).keys()) links.add(link);
  return links;
}
