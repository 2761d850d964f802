import { embeddedIds } from "../../../contract/files.ts";
import { noteName, randomId } from "../../../contract/ids.ts";
import { shortDigest } from "../../kernel/bytes/digest.ts";
import { mergeFields } from "../../kernel/entities/fields.ts";
import type { Merged, Sides } from "../../kernel/entities/kind.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { ownAttributes } from "../../model/attributes/rows.ts";
import { whyUnreadable } from "../../model/content/access.ts";
import { contentsIn, emptied, jsonOf, staysReadable, withContents } from "../../model/content/contents.ts";
import { requireKeyring } from "../../model/content/keyring.ts";
import { hasPlainText, isPlain, knownWriters, unmergedEditsOf } from "../../model/content/rows.ts";
import type { Contents, UnmergedEdit } from "../../model/content/schemas.ts";
import { hintsOf, type NoteRow, readBody } from "../../model/notes/rows.ts";
import { readLink } from "../../model/replica/link.ts";
import { insertRevision } from "../../model/revisions/keep.ts";
import { contentsOf, encryptNote } from "../../model/write/content/encrypt-note.ts";
import { storeUnmergedEdits } from "../../model/write/content/envelopes.ts";
import { type NoteState, readNoteState } from "../../model/write/sync-state.ts";
import { mergeNote } from "../conflicts/merge.ts";
import { recallMerge, rememberMerge } from "./merged-edits.ts";
import { applyRename } from "./search-renames.ts";

/** Concurrent edits of a protected note: sync keeps both with no key, and an unlocked device merges them. */

const versionOf = (note: NoteState) => note.envelope || jsonOf(note);

/** Where one side has protected the note and the other has edited it, it stays protected. */
export function mergeAnyNote(transaction: Transaction, uid: string, sides: Sides<NoteState>): Merged<NoteState> {
  const { base, mine, theirs, merged } = sides;
  if (!mine.envelope && !theirs.envelope)
    return mergeNote(transaction, uid, base?.envelope ? { ...sides, base: undefined } : sides);
  const { state, hasSurvived } = mergeNote(transaction, uid, {
    ...sides,
    base: base && emptied(base),
    mine: emptied(mine),
    theirs: emptied(theirs),
    merged: emptied(merged),
  });
  const has = (side: NoteState | undefined, { uid }: UnmergedEdit) => !!side?.unmerged.some((edit) => edit.uid === uid);
  // An edit that one side has merged is gone.
  const waiting = [
    ...theirs.unmerged.filter((edit) => has(mine, edit) || !has(base, edit)),
    ...mine.unmerged.filter((edit) => !has(theirs, edit) && !has(base, edit)),
  ];
  const isChanged = (side: NoteState) =>
    !base || versionOf(side) !== versionOf(base) || side.unmerged.some((edit) => !has(base, edit));
  const [kept, other] = isChanged(mine) && (!isChanged(theirs) || !theirs.envelope) ? [mine, theirs] : [theirs, mine];
  if (!kept.envelope) return { hasSurvived, state: { ...withContents(state, kept), envelope: "", unmerged: [] } };
  const isNews = versionOf(other) !== kept.envelope && (!base || versionOf(other) !== versionOf(base));
  const writerOf = (side: NoteState) => sides.writers?.[side === mine ? "mine" : "theirs"];
  const writers = knownWriters({ writer: writerOf(other), otherWriter: writerOf(kept) });
  const areMergedByBoth = base?.unmerged.length && !base.unmerged.some((edit) => has(mine, edit) || has(theirs, edit));
  const mergedBase = areMergedByBoth ? recallMerge(transaction.sql, base) : undefined;
  const common = mergedBase ?? (base ? versionOf(base) : "");
  const added = isNews ? [{ uid: randomId(), base: common, edit: versionOf(other), ...writers }] : [];
  return { hasSurvived, state: { ...state, envelope: kept.envelope, unmerged: [...waiting, ...added] } };
}

/** Merges those of a note's waiting edits that the open keys can read. */
export function mergeEdits(transaction: Transaction, note: NoteRow): void {
  const { sql, record, now } = transaction;
  const keyring = requireKeyring(sql, note.authorId);
  const state = readNoteState(keyring.stored, note.uid);
  if (!state) return;
  if (whyUnreadable(sql, note)) {
    encryptEdits(transaction, note);
    return;
  }
  const read = (version: string) => {
    const { json, problem } = isPlain(version)
      ? { json: version, problem: undefined }
      : keyring.open(noteName(note.uid), version);
    return { problem, contents: json === undefined ? undefined : contentsIn(json) };
  };
  const edits = unmergedEditsOf(sql, note.id).map((row) => ({ row, base: read(row.base), edit: read(row.edit) }));
  const waiting: UnmergedEdit[] = edits.filter(({ edit }) => edit.problem === "CLOSED").map(({ row }) => row);
  if (waiting.length === edits.length) return;

  sql.run("UPDATE notes SET clock = ? WHERE id = ?", [record("note", note.uid, hintsOf(note)), note.id]);
  const before = contentsOf(readBody(sql, note.id), ownAttributes(sql, note.id));
  let contents = before;
  const unmerged: UnmergedEdit[] = [];
  for (const { row, base, edit } of edits.filter(({ row }) => !waiting.includes(row))) {
    let drawn = 0;
    // Two devices that merge the same edit come to the same note.
    const merging = { ...transaction, newId: () => shortDigest(row.uid, String(drawn++)) };
    if (row.searchRename) {
      if (state.type === "SEARCH")
        contents = { ...contents, content: applyRename(transaction, note, contents, row.searchRename) };
    } else if (edit.contents) {
      // Once one edit is merged in, the text is no single device's.
      const theirs = contents === before ? row.otherWriter : undefined;
      const writers = row.writer ? { mine: row.writer, theirs } : undefined;
      contents = mergeContents(merging, note.uid, state, [base.contents, edit.contents, contents], writers);
    } else {
      const times = { createTime: note.updateTime, endTime: now, reviewTime: null };
      insertRevision(transaction, note.id, {
        uid: merging.newId(),
        title: "",
        content: "",
        envelope: row.edit,
        ...times,
      });
    }
    // The server may have only the first few of the edits.
    unmerged.push(row);
    if (readLink(sql)) {
      const result = keyring.encrypt(noteName(note.uid), jsonOf(contents), { previous: state.envelope });
      rememberMerge(keyring.stored, note.uid, { envelope: state.envelope, unmerged }, result);
    }
  }
  storeUnmergedEdits(sql, note.id, waiting);
  if (jsonOf(contents) !== jsonOf(before)) encryptNote(transaction, note, contents);
}

/** The note has another passphrase, or is damaged. Its edits cannot be merged, but need not wait unencrypted for that. */
function encryptEdits({ sql, record }: Transaction, note: NoteRow): void {
  const keyring = requireKeyring(sql, note.authorId);
  const edits = unmergedEditsOf(sql, note.id);
  if (!edits.some(hasPlainText)) return;
  const encrypted = (version: string) =>
    isPlain(version) ? keyring.encrypt(noteName(note.uid), version, { embeds: [...embeddedIds(version)] }) : version;
  sql.run("UPDATE notes SET clock = ? WHERE id = ?", [record("note", note.uid, hintsOf(note)), note.id]);
  // With a new id, it replaces the plain edit on a replica that has that too.
  const replaced = edits.map((row) =>
    hasPlainText(row)
      ? { ...row, uid: shortDigest(row.uid, "sealed"), base: encrypted(row.base), edit: encrypted(row.edit) }
      : row,
  );
  storeUnmergedEdits(sql, note.id, replaced);
}

function mergeContents(
  transaction: Transaction,
  uid: string,
  state: NoteState,
  [old, edit, current]: [Contents | undefined, Contents, Contents],
  writers: Sides<NoteState>["writers"],
): Contents {
  const whole = (contents: Contents): NoteState => {
    const plain: Contents = JSON.parse(jsonOf(contents));
    return { ...state, ...plain, attributes: [...state.attributes.filter(staysReadable), ...plain.attributes] };
  };
  const base = old && whole(old);
  const mine = whole(edit);
  const theirs = whole(current);
  const merged = mergeFields(base ?? whole(emptied(current)), mine, theirs, () => true) as NoteState;
  const isEdited = { mine: false, theirs: false };
  return mergeNote(transaction, uid, { base, mine, theirs, merged, isEdited, areRelated: !!base, writers }).state;
}
