import { SYNC_CONFLICT, withKey } from "../../contract/attribute-keys.ts";
import { mergeContent, withTextChanged } from "../../contract/drawing/merge.ts";
import { readScene } from "../../contract/drawing/scene.ts";
import { ApiError } from "../../contract/errors.ts";
import { noteName } from "../../contract/ids.ts";
import { Note } from "../../contract/notes.ts";
import { type Conflict, ConflictInput, ConflictList, SettleInput } from "../../contract/sync.ts";
import { formatTime } from "../../contract/wire.ts";
import { type AttributeRow, ownAttributes } from "../attributes/rows.ts";
import { changeAttributes } from "../attributes/write.ts";
import { route } from "../http/route.ts";
import { replyWithNote } from "../notes/present.ts";
import { type NoteRow, readBody, requireNote } from "../notes/rows.ts";
import { requireFitting, updateNote } from "../notes/write.ts";
import { keepRevision } from "../revisions/keep.ts";
import { type StoredText, type Text, textOfRevision } from "../revisions/text.ts";
import type { Sql } from "../store/sql.ts";
import { requireOpen } from "../vault/clear.ts";
import { bothTitles, flagOverlap, mergeTitle } from "./merge.ts";

const PATH = "/api/v1/memos/{id}/conflicts";

type Overlap = Omit<Conflict["overlaps"][number], "inNote">;

const flagsOf = (sql: Sql, note: NoteRow) => withKey(ownAttributes(sql, note.id), SYNC_CONFLICT);

export const conflictRoutes = [
  route({
    method: "GET",
    path: PATH,
    reply: ConflictList,
    handle({ sql, actor, params }) {
      const note = requireNote(sql, actor, params.id);
      return { conflicts: flagsOf(sql, note).map((flag) => conflictOf(sql, note, flag)) };
    },
  }),
  route({
    method: "POST",
    path: PATH,
    body: ConflictInput,
    reply: Note,
    handle({ sql, actor, params, body, write }) {
      write((transaction) => {
        const note = requireNote(sql, actor, params.id);
        requireOpen(sql, note);
        const { title } = readBody(sql, note.id);
        const original = (content: string, updateTime: number) => {
          requireFitting({ content });
          return { title, content, updateTime };
        };
        const flag = flagOverlap(transaction, note.uid, {
          base: original(body.base, note.updateTime),
          first: original(body.first, note.updateTime),
          second: original(body.second, transaction.now),
        });
        changeAttributes(transaction, note, { put: [flag] });
        return null;
      });
      return replyWithNote(sql, actor, params.id);
    },
  }),
  route({
    method: "POST",
    path: `${PATH}/{conflict}:settle`,
    body: SettleInput,
    reply: Note,
    handle({ sql, actor, params, body, write }) {
      write((transaction) => {
        const note = requireNote(sql, actor, params.id);
        const flag = flagsOf(sql, note).find(({ uid }) => uid === params.conflict);
        if (!flag) throw new ApiError("notFound", "This conflict was not found. It may have been settled elsewhere.");
        const before = readBody(sql, note.id);
        const text = settled(before, conflictOf(sql, note, flag).overlaps, body.choices);
        if (text.title !== before.title || text.content !== before.content) keepRevision(transaction, note, before);
        const isTextNow = before.type === "DRAWING" && text.content !== before.content && !readScene(text.content);
        updateNote(transaction, note, { ...text, type: isTextNow ? "MARKDOWN" : undefined });
        changeAttributes(transaction, note, { drop: [flag] });
        return null;
      });
      return replyWithNote(sql, actor, params.id);
    },
  }),
];

/** The flag names the revisions of the second side, the first side and, if one was known, their base. */
function conflictOf(sql: Sql, note: NoteRow, flag: AttributeRow): Conflict {
  const now = { ...readBody(sql, note.id), time: note.updateTime };
  const [second = now, first = now, base] = flag.value.split(" ", 3).map((uid) => {
    const row = sql.get<StoredText & { time: number }>(
      "SELECT title, content, envelope, create_time AS time FROM revisions WHERE uid = ? AND note_id = ?",
      [uid, note.id],
    );
    const text = row && textOfRevision(sql, noteName(note.uid), row);
    return text && { ...text, time: row.time };
  });
  const passages = mergeContent(base?.content, second.content, first.content).overlaps;
  const overlaps: Overlap[] = passages.map(({ mine, theirs }) => ({ field: "content", first: theirs, second: mine }));
  if (mergeTitle(base?.title ?? "", second.title, first.title).overlapped) {
    overlaps.unshift({ field: "title", first: first.title, second: second.title });
  }
  const original = ({ title, content, time }: typeof first) => ({ title, content, updateTime: formatTime(time) });
  return {
    name: `${noteName(note.uid)}/conflicts/${flag.uid}`,
    first: original(first),
    second: original(second),
    overlaps: overlaps.map((overlap) => ({ ...overlap, inNote: replaced(now, overlap, "") !== undefined })),
  };
}

/** The field with `choice` in place of both passages, if they still stand there as whole lines. */
function replaced(text: Text, { field, first, second }: Overlap, choice: string): string | undefined {
  if (field === "title") return text.title === bothTitles(first, second) ? choice : undefined;
  const inLines = (content: string) => {
    const lines = `\n${content}\n`;
    const at = lines.indexOf(`\n${first}${second}`) + 1;
    if (at === 0) return undefined;
    return (lines.slice(1, at) + choice + lines.slice(at + first.length + second.length)).replace(/\n$/, "");
  };
  const scene = text.content.trim() && readScene(text.content);
  if (!scene) return inLines(text.content);
  // A drawing and a text that could not be joined overlap as wholes.
  return [first, second].includes(text.content) ? choice : withTextChanged(scene, inLines);
}

function settled({ title, content }: Text, overlaps: Overlap[], choices: SettleInput["choices"]): Text {
  const text = { title, content };
  for (const [index, overlap] of overlaps.entries()) {
    const choice = choices[index] ?? "BOTH";
    if (choice === "BOTH") continue;
    text[overlap.field] =
      replaced(text, overlap, choice === "FIRST" ? overlap.first : overlap.second) ?? text[overlap.field];
  }
  return text;
}
