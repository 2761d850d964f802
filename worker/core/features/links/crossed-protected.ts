import { noteName } from "../../../contract/ids.ts";
import { shortDigest } from "../../kernel/bytes/digest.ts";
import { deleteMeta, firstMetaOf, readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { loadAllContent, storedOf } from "../../model/content/access.ts";
import { contentsOfEnvelope, encryptedFieldsOf } from "../../model/content/records.ts";
import type { Contents } from "../../model/content/schemas.ts";
import { RANK } from "../../model/links/derive.ts";
import { type NoteKey, type NoteRow, noteById, noteByUid } from "../../model/notes/rows.ts";
import { UNSEEN } from "../../model/replica/just-sent.ts";
import { readNoteState } from "../../model/write/sync-state.ts";
import { targetsInFilter } from "../views/named-notes.ts";
import { listViews } from "../views/views.ts";
import { isInUse, namesOf } from "./keep.ts";
import { pinLinksOf, pinView } from "./pin.ts";
import {
  hasProtectedLinksToPin,
  linksOf,
  listedVersionsOf,
  listProtectedNotes,
  pinNextProtectedNote,
  unsentNotes,
} from "./pin-protected.ts";
import { giveName, liveHolders } from "./ties.ts";
import { isSentInView, linksIn, notesLinkingAs, rankIn, serverStateOf } from "./unsent.ts";

/*
 * Sync cannot see that two protected notes have one name. So when it brings one while another is unsent, the device lists what
 * came and what it wrote, and settles the names once it has the key. The lists hold no protected word, nor a digest of one.
 */

const CROSSED = "envelopesCrossed";

/** For a protected note that sync has written. `oldEnvelope` is left out if it is new here. */
export function rememberCrossedNote(sql: Sql, note: NoteRow, oldEnvelope?: string): void {
  // The names of a note that was plain are known already.
  if (oldEnvelope === "" || oldEnvelope === encryptedFieldsOf(sql, note).envelope) return;
  const hasUnsentRival = sql.get(
    `SELECT 1 FROM ${UNSEEN} p CROSS JOIN notes n ON n.uid = p.uid WHERE p.kind = 'note' AND +n.is_protected AND n.id != ?`,
    [note.id],
  );
  if (!hasUnsentRival) return;
  writeMeta(sql, CROSSED, "1");
  const key = `crossedNote ${note.uid}` as const;
  if (!readMeta(sql, key)) writeMeta(sql, key, JSON.stringify({ uid: note.uid, oldEnvelope }));
}

export const haveEnvelopesCrossed = (sql: Sql) => !!readMeta(sql, CROSSED);

/** For a link that this device wrote in a plain note or a view. */
const plainKeyOf = (uid: string, link: string) => `plainToPin ${shortDigest(uid, link)}` as const;

/** After the pull, and before the push makes this device's links look like any others. */
export function listOwnLinks(transaction: Transaction): void {
  const { sql, origin } = transaction;
  const authorId = origin.actorId ?? 0;
  deleteMeta(sql, CROSSED);
  listProtectedNotes(transaction, authorId);
  if (!hasProtectedLinksToPin(sql)) {
    sql.run("DELETE FROM meta WHERE key GLOB 'crossedNote *'");
    return;
  }
  for (const note of unsentNotes(sql, authorId, { isProtected: false })) {
    const sent = serverStateOf(sql, note.uid);
    const known = sent && sent !== "SAME" ? linksIn(sent) : undefined;
    for (const link of linksOf(sql, note)) if (!known?.has(link)) writeMeta(sql, plainKeyOf(note.uid, link), "1");
  }
  for (const view of listViews(sql, authorId)) {
    for (const link of targetsInFilter(view.filter).keys()) {
      if (!isSentInView(sql, view, link)) writeMeta(sql, plainKeyOf(view.uid, link), "1");
    }
  }
}

/** A step that needs the key. Says whether it did anything. */
export function settleNextProtectedNote(transaction: Transaction): boolean {
  const { sql, origin } = transaction;
  if (haveEnvelopesCrossed(sql)) return false;
  const next = firstMetaOf(sql, "crossedNote");
  if (!next) {
    storedOf(sql).run("DELETE FROM meta WHERE key GLOB 'plainToPin *'");
    return pinNextProtectedNote(transaction);
  }
  deleteMeta(sql, next.key);
  const { uid, oldEnvelope }: { uid: string; oldEnvelope?: string } = JSON.parse(next.value);
  const note = noteByUid(sql, uid);
  if (!note || note.authorId !== origin.actorId || note.state === "DELETED") return true;
  loadAllContent(sql);
  const old = oldEnvelope ? contentsOfEnvelope(sql, uid, oldEnvelope) : undefined;
  for (const link of namesOf(sql, note.id).keys()) if (!hasName(sql, note, old, link)) giveWay(transaction, link, note);
  return true;
}

function hasName(sql: Sql, note: NoteKey, version: Contents | undefined, link: string): boolean {
  const state = version && readNoteState(storedOf(sql), note.uid);
  return !!state && rankIn({ ...state, ...version }, link) !== undefined;
}

/** If this device gave a note the name too, its links get that note's id, and the name goes to `owner`. */
function giveWay(transaction: Transaction, link: string, owner: NoteRow): void {
  const { sql } = transaction;
  const rival = liveHolders(sql, owner.authorId, link).find(({ id }) => id !== owner.id);
  // With a claim, a device that had both notes has settled the name.
  if (!rival || rival.rank === RANK.claimed || !isInUse(sql, owner.authorId, link)) return;
  const meant = noteById(sql, rival.id);
  const listed = listedVersionsOf(sql, meant);
  if (!listed || hasName(sql, meant, listed.sent, link)) return;
  giveName(transaction, owner.authorId, link, owner);
  for (const source of notesLinkingAs(sql, owner.authorId, link)) {
    const versions = readMeta(sql, plainKeyOf(source.uid, link)) ? {} : listedVersionsOf(sql, source);
    if (versions) pinLinksOf(transaction, source, link, noteName(meant.uid), versions);
  }
  for (const view of listViews(sql, owner.authorId)) {
    if (readMeta(sql, plainKeyOf(view.uid, link))) pinView(transaction, view, link, meant);
  }
}
