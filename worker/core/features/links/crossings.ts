import { deleteMeta, firstMetaOf, readMeta, writeMeta } from "../../kernel/sql/meta.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import { isProtectedRecord, storedOf } from "../../model/content/access.ts";
import {
  decryptValue,
  encryptValue,
  isSameEncrypted,
  ownEditOf,
  readSummary,
  type StoredContents,
  type StoredSummary,
  storedContentsOf,
  summaryToStore,
} from "../../model/content/records.ts";
import type { NoteKey } from "../../model/notes/rows.ts";
import { currentRun } from "../../model/replica/runs.ts";
import { type NoteState, readNoteState } from "../../model/write/sync-state.ts";
import { EMPTY_OUTLINE, namesInState, type Outline, outlineOf, outlineOfNote } from "./outline.ts";
import { referencesInFilter } from "./references.ts";
import { outlineOnServer, serverStateOf } from "./unsent.ts";

/*
 * Without the key, a device cannot see that a name is contested by a protected note, or used in one. So it lists what it will
 * need to know once it is unlocked: the notes that came in a pull, the changes of its own that they crossed, and the names that
 * it gave while locked. Each such pull is a crossing, and has a number.
 */

/** The lists hold no protected word, nor a digest of one. */
export type Version = StoredSummary<Outline>;

/** A note that a pull has changed, or that got a name or a link here while protected notes were locked. */
export interface Rival {
  uid: string;
  /** Left out for a name or a link that was given here. */
  crossing?: number;
  /** It was shown as the target of a link. */
  wasShown?: boolean;
  before: Version;
  /** The newest note that was here already. */
  lastId: number;
}

/** A change that this device has made. */
export interface OwnEdit {
  /** Left out if it crossed nothing. */
  crossing?: number;
  before: Version;
  after: Version;
  /**
   * Only for a single write, be it this device's or not: the notes that the references which were added here without the key led to,
   * by their names' digests. Its versions have only the names that it has added or removed references by.
   */
  shown?: Record<string, string>;
}

interface Progress {
  crossing: number;
  /** Its own changes are yet to be listed in full. */
  isOpen: boolean;
  /** The position in the log up to which they are listed. */
  listedUpTo: number;
  /** How many edits are listed. */
  editCount?: number;
  /** The names whose references have been pinned, encrypted. */
  pinned?: string;
}

const progressOf = (sql: Sql): Progress =>
  JSON.parse(readMeta(sql, "crossings") ?? '{"crossing":0,"isOpen":false,"listedUpTo":0}');

const saveProgress = (sql: Sql, progress: Progress) => writeMeta(sql, "crossings", JSON.stringify(progress));

const lastNoteId = (sql: Sql) => one<{ id: number }>(sql, "SELECT coalesce(max(id), 0) AS id FROM notes").id;

function versionOf(note: NoteState, contents?: StoredContents): Version {
  if (!contents) return EMPTY_OUTLINE;
  return summaryToStore(contents, (plain) => outlineOfNote({ ...note, ...plain }));
}

const sortable = (count: number) => String(count).padStart(9, "0");

/** They sort by crossing. Those that were shown come last, when it is settled which note has each name. */
const rivalKey = ({ uid, crossing = 0, wasShown }: Pick<Rival, "uid" | "crossing" | "wasShown">) =>
  `rival ${wasShown ? "shown" : sortable(crossing)} ${uid}` as const;

export const hasRivals = (sql: Sql) => !!firstMetaOf(sql, "rival");

/** Runs a write of what sync has brought. It crosses this device's unsent changes if either side has a protected note. */
export function watchCrossing(sql: Sql, uid: string, incoming: NoteState, write: () => void): void {
  const isProtected = isProtectedRecord(incoming);
  const isCrossing = isProtected ? hasUnsentNames(sql) : mayHaveUnsentProtected(sql);
  if (!isCrossing) {
    write();
    return;
  }
  const old = readNoteState(sql, uid);
  const lastId = lastNoteId(sql);
  write();
  const isOfUse = isProtected ? !isSameEncrypted(incoming, old) : hasNames(sql, uid);
  if (!isOfUse) return;
  const before = old ? summaryToStore(storedContentsOf(old), () => outlineOf([], namesInState(old))) : EMPTY_OUTLINE;
  addRival(sql, { uid, crossing: openCrossing(sql), before, lastId });
}

/** For a plain note that has taken a name from this device's. The same pull may have protected a note that links by that name. */
export function listWinner(sql: Sql, { uid }: NoteKey): void {
  addRival(sql, { uid, crossing: openCrossing(sql), before: EMPTY_OUTLINE, lastId: lastNoteId(sql) });
}

/** Gives the number of this pull's crossing. */
function openCrossing(sql: Sql): number {
  let progress = progressOf(sql);
  if (!progress.isOpen) {
    progress = { ...progress, crossing: progress.crossing + 1, isOpen: true, listedUpTo: 0 };
    saveProgress(sql, progress);
  }
  return progress.crossing;
}

const hasNames = (sql: Sql, uid: string) =>
  !!sql.get("SELECT 1 FROM notes n CROSS JOIN note_names m ON m.note_id = n.id WHERE n.uid = ?", [uid]);

const hasUnsentNames = (sql: Sql) => !!sql.get("SELECT 1 FROM pending WHERE kind IN ('note', 'view')");

/** This is asked for each note of a pull, so a long list of changes is not gone through. */
const FEW_CHANGES = 100;

const mayHaveUnsentProtected = (sql: Sql) =>
  !!sql.get("SELECT 1 FROM pending") &&
  !!sql.get("SELECT 1 FROM notes WHERE is_protected = 1") &&
  !!sql.get(
    `SELECT 1 FROM (SELECT 1 FROM pending LIMIT 1 OFFSET ?)
     UNION ALL SELECT 1 FROM pending p CROSS JOIN notes n ON n.uid = p.uid WHERE +p.kind = 'note' AND +n.is_protected`,
    [FEW_CHANGES],
  );

/** For a plain note that has got a name while protected notes are locked. `names` are those that it had before. */
export function listNamedWhileLocked(sql: Sql, note: NoteKey, names: Map<string, number>): void {
  // A server is never unlocked.
  if (currentRun(sql)) return;
  addRival(sql, { uid: note.uid, before: outlineOf([], names), lastId: lastNoteId(sql) });
}

/** For a plain note that a reference has led to when it was written without the key. */
export function listShown(sql: Sql, { uid }: NoteKey): void {
  addRival(sql, { uid, wasShown: true, before: EMPTY_OUTLINE, lastId: lastNoteId(sql) });
}

function addRival(sql: Sql, rival: Rival): void {
  if (!readMeta(sql, rivalKey(rival))) writeMeta(sql, rivalKey(rival), JSON.stringify(rival));
}

export const rivalOf = (sql: Sql, uid: string, crossing?: number): Rival | undefined =>
  JSON.parse(readMeta(sql, rivalKey({ uid, crossing })) ?? "null") ?? undefined;

export const firstRival = (sql: Sql): Rival | undefined =>
  JSON.parse(firstMetaOf(sql, "rival")?.value ?? "null") ?? undefined;

export const dropRival = (sql: Sql, rival: Rival) => deleteMeta(sql, rivalKey(rival));

/**
 * Says whether a name's references are yet to be pinned to this note, and notes that they are about to be. A name may come up
 * in several crossings, and a second attempt would take the other side's links for those that are pinned already.
 */
export function startPinning(sql: Sql, authorId: number, link: string, target: NoteKey): boolean {
  const progress = progressOf(storedOf(sql));
  const pinned = progress.pinned ? decryptValue<string[]>(sql, "crossings", progress.pinned) : [];
  const entry = `${target.uid} ${link}`;
  if (pinned.includes(entry)) return false;
  saveProgress(storedOf(sql), { ...progress, pinned: encryptValue(sql, authorId, "crossings", [...pinned, entry]) });
  return true;
}

/** Once the last rival is settled. */
export function dropOwnEdits(sql: Sql): void {
  sql.run("DELETE FROM meta WHERE key GLOB 'ownEdit *'");
  deleteMeta(sql, "crossings");
}

const LISTED_AT_ONCE = 50;

const UNSENT = "pending p CROSS JOIN versions v ON v.kind = p.kind AND v.uid = p.uid";

/** In the order of the log, which is searched only from the oldest unsent change on. */
const unlistedChanges = (sql: Sql, limit: number) =>
  sql.all<{ seq: number; kind: string; uid: string }>(
    `SELECT v.seq, v.kind, v.uid FROM versions v CROSS JOIN pending p ON p.kind = v.kind AND p.uid = v.uid
     WHERE v.seq > iif(?1, ?1, (SELECT min(v.seq) - 1 FROM ${UNSENT}))
       AND +v.kind IN ('note', 'view') AND EXISTS (SELECT 1 FROM pending) ORDER BY v.seq LIMIT ?2`,
    [progressOf(sql).listedUpTo, limit],
  );

export const hasUnlistedEdits = (sql: Sql) =>
  hasRivals(sql) && (progressOf(sql).isOpen || unlistedChanges(sql, 1).length > 0);

/** One step of listing. It has to be done before the push, which makes this device's links look like any others. */
export function listOwnEdits(sql: Sql): void {
  const pull = progressOf(sql);
  const crossing = pull.isOpen ? pull.crossing : undefined;
  const changes = unlistedChanges(sql, LISTED_AT_ONCE);
  for (const { kind, uid } of changes) {
    const edit = kind === "view" ? editOfView(sql, uid) : editOfNote(sql, uid, crossing);
    const isOfUse = edit && JSON.stringify(edit.before) !== JSON.stringify(edit.after);
    if (isOfUse) addOwnEdit(sql, uid, { ...edit, crossing });
  }
  const progress = progressOf(sql);
  progress.listedUpTo = changes.at(-1)?.seq ?? progress.listedUpTo;
  if (changes.length < LISTED_AT_ONCE) progress.isOpen = false;
  saveProgress(sql, progress);
}

export function addOwnEdit(sql: Sql, uid: string, edit: OwnEdit): void {
  const progress = progressOf(sql);
  const editCount = (progress.editCount ?? 0) + 1;
  writeMeta(sql, `ownEdit ${uid} ${sortable(editCount)}`, JSON.stringify(edit));
  saveProgress(sql, { ...progress, editCount });
}

function editOfView(sql: Sql, uid: string): OwnEdit | undefined {
  const view = sql.get<{ filter: string }>("SELECT filter FROM views WHERE uid = ?", [uid]);
  const before = outlineOnServer(sql, "view", uid);
  return view && before && { before, after: outlineOf(referencesInFilter(view.filter)) };
}

function editOfNote(sql: Sql, uid: string, crossing?: number): OwnEdit | undefined {
  const own = readNoteState(sql, uid);
  const sent = serverStateOf(sql, uid);
  if (!own || sent === "SAME") return undefined;
  // Outside a crossing only new links in plain notes count. This spares most saves the parsing.
  if (!crossing && (isProtectedRecord(own) || possibleLinksIn(own) === possibleLinksIn(sent))) return undefined;
  const { before, after } = ownEditOf(own, sent);
  return { before: versionOf(sent ?? own, before), after: versionOf(own, after) };
}

export function possibleLinksIn(state?: NoteState): string {
  if (state?.type === "SEARCH") return state.content;
  const links = state?.content.match(/\[\[[^[\]\n]*|\][(:][^\]\n)]*/g) ?? [];
  const relations = state?.attributes.filter(({ type }) => type === "RELATION") ?? [];
  return [...links, ...relations.map(({ value }) => value)].join("\n");
}

export const hasOwnEdits = (sql: Sql, uid: string) => !!firstMetaOf(sql, "ownEdit", `${uid} `);

/** Oldest first. */
export const ownEditsOf = (sql: Sql, uid: string) =>
  sql
    .all<{ value: string }>("SELECT value FROM meta WHERE key >= ?1 AND key < ?1 || char(1114111) ORDER BY key", [
      `ownEdit ${uid} `,
    ])
    .map(({ value }): OwnEdit => JSON.parse(value));

/** It needs the key. Nothing if the version is damaged, or has another passphrase. */
export function openVersion(sql: Sql, uid: string, version: Version): Outline | undefined {
  return readSummary(sql, uid, version, (contents) => {
    const state = readNoteState(storedOf(sql), uid);
    return state && outlineOfNote({ ...state, ...contents, trash: null });
  });
}
