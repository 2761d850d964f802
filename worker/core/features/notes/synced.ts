import { ApiError } from "../../../contract/errors.ts";
import { embeddedIds } from "../../../contract/files.ts";
import { noteName } from "../../../contract/ids.ts";
import { MAX_ATTRIBUTES } from "../../../contract/limits.ts";
import { isSame } from "../../kernel/entities/fields.ts";
import { kind } from "../../kernel/entities/kind.ts";
import type { Key } from "../../kernel/entities/record.ts";
import { trashTime } from "../../kernel/entities/schemas.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { linkOf } from "../../model/attributes/rows.ts";
import { emptied } from "../../model/content/contents.ts";
import { embedsOf } from "../../model/content/envelope.ts";
import { requireOneText } from "../../model/content/errors.ts";
import { follow } from "../../model/links/resolve.ts";
import { findReadable } from "../../model/notes/readable-notes.ts";
import { authorOf, findNote, noteByUid, readBody } from "../../model/notes/rows.ts";
import { keepRevision } from "../../model/revisions/keep.ts";
import { eraseNote, removeNote, trashNote } from "../../model/write/note-states.ts";
import { renameNote } from "../../model/write/rename.ts";
import { NoteState, readNoteState, writeNoteState } from "../../model/write/state.ts";
import { hasCrossedLinks, keepCrossedLinks } from "../links/after-pull.ts";
import { watchSharedNames } from "../links/crossed-names.ts";
import { namedReaders, notifyAbout } from "../notifications/notify.ts";
import { mendPlace } from "../tree/mend.ts";
import { mergeAnyNote } from "../vault/merge.ts";
import { checkFrontMatter, checkLength } from "./input.ts";

const NEWEST = 30;
const LABEL_LENGTH = 80;

/** What is erased with the notes `n`. */
const partsOf = (notes: string) => `
  SELECT 'filing' AS kind, n.uid AS id FROM ${notes} AND EXISTS (SELECT 1 FROM placements WHERE note_id = n.id)
  UNION ALL SELECT 'filing', (SELECT uid FROM notes WHERE id = p.note_id) FROM placements p, ${notes} AND p.parent_id = n.id
  UNION ALL SELECT 'attachment', a.uid FROM attachments a, ${notes} AND a.note_id = n.id
  UNION ALL SELECT 'reaction', n.uid || '/' || (SELECT uid FROM users WHERE id = r.user_id) || '/' || r.type
    FROM reactions r, ${notes} AND r.note_id = n.id`;

const THREAD = "notes n WHERE (n.uid = ?1 OR n.comment_on = ?1)";

/** They show a relation only to those who can read its target. */
const RELATED = `SELECT 'note' AS kind, n.uid AS id FROM attributes a CROSS JOIN notes n ON n.id = a.note_id
  WHERE a.type = 'RELATION' AND a.comparable = 'memos/' || ?1`;

/** What can be read because the note can. */
const SEEN_WITH = `
  SELECT 'note' AS kind, uid AS id FROM notes WHERE comment_on = ?1
  UNION ALL ${partsOf(THREAD)}
  UNION ALL SELECT 'attachment', e.attachment_uid FROM note_embeds e, ${THREAD} AND e.note_id = n.id
  UNION ALL SELECT 'notification', n.uid || '/' || (SELECT uid FROM users WHERE id = i.user_id)
    FROM notifications i, ${THREAD} AND i.note_id = n.id
  UNION ALL ${RELATED}`;

const OWN_PARTS = `${partsOf("notes n WHERE n.uid = ?1")}
  UNION ALL SELECT 'revision', r.uid FROM notes n CROSS JOIN revisions r ON r.note_id = n.id WHERE n.uid = ?1`;

/** All that other people can read because of a member's notes and comments. */
export function sharedBy(sql: Sql, userUid: string): Key[] {
  const notes = sql.all<Key>(
    `SELECT 'note' AS kind, n.uid AS id FROM users u CROSS JOIN notes n ON n.author_id = u.id
     WHERE u.uid = ? AND n.state = 'NORMAL' AND (n.visibility != 'PRIVATE' OR n.comment_on IS NOT NULL)`,
    [userUid],
  );
  return notes.flatMap((note) => [note, ...sql.all<Key>(SEEN_WITH, [note.id])]);
}

/** Equal as long as the same people can read it. A private note's author reads others' comments on it until it is trashed. */
const audienceOf = (note?: NoteState) =>
  note && !note.trash && [note.commentOn, note.state, (note.audience ?? note.visibility) === "PRIVATE"];

const mayBeShared = (note?: NoteState) => !!note && (note.visibility !== "PRIVATE" || !!note.commentOn);

/** To begin showing a file counts as an edit of it, which beats its erasure on another device. */
function filesShownBy(note?: NoteState): string[] {
  if (!note || note.trash) return [];
  return note.envelope ? embedsOf(note.envelope) : [...embeddedIds(note.content)];
}

export const syncedNote = kind<NoteState>({
  schema: NoteState,
  read: readNoteState,
  write: (transaction, uid, state, known) =>
    watchSharedNames(transaction.sql, uid, () => writeNoteState(transaction, uid, state, known)),
  owner: authorOf,
  erase(transaction, uid) {
    const note = trashed(transaction, uid);
    if (note) eraseNote(transaction, note);
  },
  drop(transaction, uid) {
    const note = trashed(transaction, uid);
    if (note) removeNote(transaction, note);
  },
  // Webhooks show the note that was deleted.
  prepareErase: (transaction, uid) =>
    noteByUid(transaction.sql, uid)?.state !== "DELETED" && !!trashed(transaction, uid),

  needs: (_, { author }) => [{ kind: "user", id: author }],
  follows: (_sql, _id, { commentOn }) => (commentOn ? [{ kind: "note", id: commentOn }] : []),
  fit: (_sql, _id, { audience = "PROTECTED", ...note }) => ({
    ...(note.envelope ? emptied(note) : note),
    ...(note.commentOn ? { audience } : {}),
    type: note.type === "FOLDER" && note.content ? "MARKDOWN" : note.type,
    visibility: note.commentOn || note.envelope ? "PRIVATE" : note.visibility,
  }),
  textOf: ({ type, content }) => ({ type, content }),
  describe: (uid, { title, content }) => ({
    label: (title || (/\S.*/.exec(content)?.[0] ?? "")).slice(0, LABEL_LENGTH).toWellFormed(),
    note: uid,
  }),

  isReadable: (sql, uid, reader) => authorOf(sql, uid) === reader.id || !!findReadable(sql, reader, uid),
  redact: (sql, uid, note, reader) => ({
    ...note,
    sourcePath: "",
    attributes: note.attributes.flatMap((attribute) => {
      if (attribute.type === "LABEL") return attribute;
      const target = follow(sql, reader, authorOf(sql, uid) ?? 0, linkOf(attribute.value));
      return target ? { ...attribute, value: noteName(target.uid) } : [];
    }),
  }),
  exposes(sql, uid, before, after) {
    const embeds = (note?: NoteState) => (note && mayBeShared(note) ? [...embeddedIds(note.content)] : []);
    const [was, is] = [embeds(before), embeds(after)];
    const isRecast = !!before && !isSame(audienceOf(before), audienceOf(after));
    const embedded = isRecast || !isSame(was, is) ? [...was, ...is] : [];
    return [
      ...(isRecast ? sql.all<Key>(SEEN_WITH, [uid]) : []),
      ...(!before && mayBeShared(after) ? sql.all<Key>(RELATED, [uid]) : []),
      ...embedded.map((id) => ({ kind: "attachment" as const, id })),
    ];
  },
  newest: (sql, reader) =>
    sql
      .all<{ uid: string }>(
        `SELECT uid FROM (SELECT uid FROM notes WHERE author_id = ?1 AND state = 'NORMAL' AND pinned = 1 ORDER BY create_time DESC LIMIT ?2)
         UNION ALL SELECT uid FROM (SELECT uid FROM notes WHERE author_id = ?1 AND state = 'NORMAL' ORDER BY create_time DESC, id DESC LIMIT ?2)`,
        [reader.id, NEWEST],
      )
      .map(({ uid }) => uid)
      .reverse(),

  checkAhead: ({ sql }, uid, note) =>
    note.frontMatter && note.frontMatter !== readNoteState(sql, uid)?.frontMatter
      ? checkFrontMatter({ frontMatter: note.frontMatter })
      : undefined,
  check({ sql, now }, sender, uid, note, before) {
    if (note.author !== sender.uid) throw new ApiError("forbidden", "A note's author is whoever sends it.");
    if (note.content.length > (before?.content.length ?? 0)) checkLength(sql, note.content);
    if (note.attributes.length > MAX_ATTRIBUTES) {
      throw new ApiError("invalid", `A note may have ${MAX_ATTRIBUTES} attributes at most.`);
    }
    requireOneText(note);
    if (!note.envelope && note.unmerged.length > 0)
      throw new ApiError("invalid", "Only a protected note can have unmerged edits.");
    if (note.commentOn && note.commentOn !== before?.commentOn) checkComment(sql, sender, uid, note.commentOn);
    const { trash } = note;
    return !trash || trash.time === before?.trash?.time
      ? note
      : { ...note, trash: { ...trash, time: trashTime(trash.time, now) } };
  },
  announce(transaction, sender, uid, state, write) {
    const { sql } = transaction;
    if (!mayBeShared(state)) return write();
    const old = noteByUid(sql, uid);
    const named = old && namedReaders(sql, old.id);
    write();
    const note = noteByUid(sql, uid);
    // A note that comes out of the trash has told its readers already.
    const isNews = note && note.state !== "DELETED" && old?.state !== "DELETED";
    if (isNews) notifyAbout(transaction, sender, note, named);
  },

  trashField: "trash",
  merge: mergeAnyNote,
  parts: (sql, uid) => sql.all<Key>(OWN_PARTS, [uid]),
  hosts(_, note, before, sql) {
    const shownBefore = new Set(filesShownBy(before));
    const isOwn = (id: string) =>
      sql.get("SELECT 1 FROM attachments a CROSS JOIN users u ON u.id = a.author_id WHERE a.uid = ? AND u.uid = ?", [
        id,
        note.author,
      ]);
    return filesShownBy(note)
      .filter((id) => !shownBefore.has(id) && isOwn(id))
      .map((id) => ({ kind: "attachment", id }));
  },
  mend: mendPlace,
  afterPull: { isDue: hasCrossedLinks, run: keepCrossedLinks },

  rename: renameNote,
  detach: {
    // After a restore, the note that it is on may have become a comment again.
    applies: (sql, { commentOn }) => !!commentOn && noteByUid(sql, commentOn)?.commentOn !== null,
    run: ({ audience, ...note }) => ({ ...note, commentOn: null }),
  },
  keepWords(transaction, uid) {
    const note = noteByUid(transaction.sql, uid);
    if (note) keepRevision(transaction, note, readBody(transaction.sql, note.id), { forGood: true });
  },
});

function trashed(transaction: Transaction, uid: string) {
  const note = noteByUid(transaction.sql, uid);
  if (note && note.state !== "DELETED") trashNote(transaction, note);
  return note;
}

function checkComment(sql: Sql, sender: { id: number }, uid: string, topicUid: string): void {
  const topic = findNote(sql, sender, topicUid) ?? findReadable(sql, sender, topicUid);
  if (!topic || topic.commentOn || topicUid === uid) {
    throw new ApiError("notFound", "The note that this comment is on has been deleted, or is no longer shared.");
  }
  const isBuiltOn = sql.get(
    `SELECT 1 FROM notes n CROSS JOIN placements p WHERE n.uid = ?1 AND (p.note_id = n.id OR p.parent_id = n.id)
     UNION ALL SELECT 1 FROM notes WHERE comment_on = ?1`,
    [uid],
  );
  if (isBuiltOn) throw new ApiError("invalid", "A note that is in the tree or has comments cannot become a comment.");
}
