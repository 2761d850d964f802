import { z } from "zod";
import { AttributeInput } from "../../../contract/attributes.ts";
import { VISIBILITIES } from "../../../contract/notes.ts";
import { Id } from "../../../contract/wire.ts";
import { isSame } from "../../kernel/entities/fields.ts";
import { listOf, Seconds } from "../../kernel/entities/schemas.ts";
import { fragment, type Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { ParsedText } from "../../kernel/text/parse-text.ts";
import { dropAttribute, ownAttributes, putAttribute } from "../attributes/rows.ts";
import { encryptedFieldsOf } from "../content/records.ts";
import { Envelope, UnmergedEdits } from "../content/schemas.ts";
import { withTagCounts } from "../derived/tag-counts.ts";
import { bodyOf, FieldValues, ROW_FIELDS, valuesOf, withoutUnusedFields } from "../note-fields.ts";
import {
  BODY_COLUMNS,
  hintsOf,
  NOTE_COLUMNS,
  type NoteBody,
  type NoteRow,
  noteById,
  noteByUid,
} from "../notes/rows.ts";
import { requestScrub, storeErasedRevision } from "../revisions/scrub.ts";
import { userIdOf } from "../users/users.ts";
import { writeSyncedContent } from "./content/body.ts";
import { trashNote } from "./delete-note.ts";
import { createNote, writeRowFields } from "./notes.ts";
import { finishNewNote, submitEdit } from "./submit.ts";

/** A note with its attributes, as sync moves it. */
export const NoteState = z.object({
  author: Id,
  commentOn: Id.nullable(),
  /** Only a comment has one. */
  audience: z.enum(VISIBILITIES).optional(),
  ...FieldValues.shape,
  visibility: z.enum(VISIBILITIES),
  /** In the trash, it is where the note will go back to. */
  state: z.enum(["NORMAL", "ARCHIVED"]),
  /** `with` is the id of the note above it that took it along. */
  trash: z.object({ time: Seconds, with: Id.nullable() }).nullable(),
  pinned: z.boolean(),
  createTime: Seconds,
  updateTime: Seconds,
  attributes: listOf(AttributeInput.extend({ uid: Id })),
  /** Of a protected note, whose texts are then empty. */
  envelope: Envelope,
  unmerged: UnmergedEdits,
  /** The last revision that its author erased. */
  erasedRevision: Id.optional(),
});
export type NoteState = z.output<typeof NoteState>;

interface Row extends NoteRow, NoteBody {
  author: string;
  keptState: NoteState["state"];
  deletedWith: string | null;
  erasedRevision: string | null;
  hasAttributes: number;
}

const WHOLE = `
  SELECT ${NOTE_COLUMNS}, ${BODY_COLUMNS}, u.uid AS author, coalesce(n.state_before_delete, n.state) AS keptState,
    n.deleted_with AS deletedWith, n.erased_revision AS erasedRevision,
    EXISTS (SELECT 1 FROM attributes WHERE note_id = n.id) AS hasAttributes
  FROM notes n CROSS JOIN note_bodies b ON b.note_id = n.id CROSS JOIN users u ON u.id = n.author_id WHERE n.uid = ?`;

export function readNoteState(sql: Sql, uid: string): NoteState | undefined {
  const row = sql.get<Row>(WHOLE, [uid]);
  if (!row) return undefined;
  // States are stored and sent with `location` after `visibility`.
  const { location, ...values } = withoutUnusedFields(valuesOf(row));
  return {
    author: row.author,
    commentOn: row.commentOn,
    ...(row.commentOn ? { audience: row.audience } : {}),
    ...values,
    visibility: row.visibility,
    location,
    state: row.keptState,
    trash: row.deleteTime === null ? null : { time: row.deleteTime, with: row.deletedWith },
    pinned: row.pinned === 1,
    createTime: row.createTime,
    updateTime: row.updateTime,
    attributes: row.hasAttributes ? ownAttributes(sql, row.id).map(({ noteUid, foldedKey, ...own }) => own) : [],
    ...encryptedFieldsOf(sql, row),
    // Left out if there is none, so that the state equals a base that database 12 stored.
    ...(row.erasedRevision ? { erasedRevision: row.erasedRevision } : {}),
  };
}

interface Circumstances {
  before?: NoteState;
  parsed?: ParsedText;
  /** Set on a server, for a state that a device has pushed. */
  sender?: { id: number };
}

export function writeNoteState(transaction: Transaction, uid: string, state: NoteState, known: Circumstances): void {
  const { before, parsed, sender } = known;
  const note = before && noteByUid(transaction.sql, uid);
  if (!before || !note) {
    const id = createFromState(transaction, uid, state, parsed);
    if (sender) finishNewNote(transaction, id, state);
    return;
  }
  const write = () => updateFromState(transaction, note, before, state, parsed);
  if (sender) submitEdit(transaction, { note, oldText: before, fields: state }, write);
  else write();
}

/** Gives the new row's id. */
function createFromState(transaction: Transaction, uid: string, state: NoteState, parsed?: ParsedText): number {
  const { sql } = transaction;
  const author = { id: userIdOf(sql, state.author) };
  const fields = { ...state, commentOn: state.commentOn ?? undefined, parsed };
  const id = createNote(transaction, author, uid, fields, state.attributes);
  if (state.erasedRevision) storeErasedRevision(sql, id, state.erasedRevision);
  if (state.trash) trashNote(transaction, noteById(sql, id), state.trash.time, state.trash.with ?? undefined);
  return id;
}

function updateFromState(
  transaction: Transaction,
  note: NoteRow,
  before: NoteState,
  state: NoteState,
  parsed?: ParsedText,
): void {
  const { sql, record } = transaction;
  withTagCounts(sql, note, () => {
    const clock = record("note", note.uid, { ...hintsOf(note), verb: trashVerb(before, state) });
    const body = bodyOf(state);
    updateRow(sql, note, state, clock);
    if (ROW_FIELDS.some(({ name }) => !isSame(before[name], state[name]))) writeRowFields(sql, note.id, body);
    writeAttributes(transaction, note, before.attributes, state.attributes);
    writeSyncedContent(transaction, note, { before, after: state }, parsed);
  });
  // Only by now does the note have the text that is to outlast the scrub.
  if (state.erasedRevision !== before.erasedRevision) {
    storeErasedRevision(sql, note.id, state.erasedRevision);
    requestScrub(transaction, note.id);
  }
}

/** Listeners are told of a note that enters the trash as deleted, and of one that leaves it as created. */
function trashVerb(before: NoteState, after: NoteState): "deleted" | "created" | undefined {
  if (after.trash && !before.trash) return "deleted";
  if (before.trash && !after.trash) return "created";
  return undefined;
}

function updateRow(sql: Sql, note: NoteRow, state: NoteState, clock: number): void {
  const { trash } = state;
  const { text, params } = fragment`
    UPDATE notes SET
      state = ${trash ? "DELETED" : state.state},
      state_before_delete = ${trash ? state.state : null},
      delete_time = ${trash?.time ?? null},
      deleted_with = ${trash?.with ?? null},
      visibility = ${state.visibility},
      audience = ${state.audience ?? note.audience},
      pinned = ${Number(state.pinned)},
      create_time = ${state.createTime},
      update_time = ${state.updateTime},
      comment_on = ${state.commentOn},
      clock = ${clock}
    WHERE id = ${note.id}`;
  sql.run(text, params);
}

/** They show in the order of their rows, so from the first that is out of place they are written anew. */
function writeAttributes(
  transaction: Transaction,
  note: NoteRow,
  before: NoteState["attributes"],
  after: NoteState["attributes"],
): void {
  let inPlace = 0;
  for (const old of before) {
    const next = after[inPlace];
    if (next?.uid !== old.uid) {
      dropAttribute(transaction, note, old);
      continue;
    }
    if (!isSame(old, next)) putAttribute(transaction, note, next);
    inPlace++;
  }
  for (const attribute of after.slice(inPlace)) putAttribute(transaction, note, attribute);
}
