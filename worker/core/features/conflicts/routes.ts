import { SYNC_CONFLICT, withKey } from "../../../contract/attribute-keys.ts";
import { typeForOldContent } from "../../../contract/drawing/type-for.ts";
import { ApiError } from "../../../contract/errors.ts";
import { noteName } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import type { Conflict, SettleInput } from "../../../contract/sync.ts";
import { formatTime } from "../../../contract/wire.ts";
import { route } from "../../kernel/http/route.ts";
import { readMeta } from "../../kernel/sql/meta.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { type AttributeRow, ownAttributes } from "../../model/attributes/rows.ts";
import { requireContent } from "../../model/content/access.ts";
import { type NoteRow, readBody, requireEtag, requireNote } from "../../model/notes/rows.ts";
import { requireFitting } from "../../model/notes/sizes.ts";
import { replyWithNote } from "../../model/present/note.ts";
import { findVersion } from "../../model/replica/versions.ts";
import { keepRevision } from "../../model/revisions/keep.ts";
import { changeAttributes } from "../../model/write/attributes.ts";
import { updateNote } from "../../model/write/notes.ts";
import { flagOverlap, type Original, readOriginals } from "./flag.ts";
import { findOverlaps, settle } from "./overlaps.ts";

const flagsOf = (sql: Sql, note: NoteRow) => withKey(ownAttributes(sql, note.id), SYNC_CONFLICT);

export const conflictRoutes = [
  route("GET memos/{id}/conflicts", ({ sql, actor, params }) => {
    const note = requireNote(sql, actor, params.id);
    return { conflicts: flagsOf(sql, note).map((flag) => conflictOf(sql, note, flag)) };
  }),
  route("POST memos/{id}/conflicts", (call) => {
    const { sql, actor, params, body, write } = call;
    write((transaction) => {
      const note = requireNote(sql, actor, params.id);
      requireContent(sql, note);
      const { title } = readBody(sql, note.id);
      const original = (content: string, updateTime: number, writer?: string) => {
        requireFitting({ content });
        return { title, content, updateTime, writer };
      };
      const flag = flagOverlap(transaction, note.uid, {
        base: original(body.base, note.updateTime),
        first: original(body.first, note.updateTime, lastWriterOf(sql, note)),
        second: original(body.second, transaction.now, readMeta(sql, "device")),
      });
      changeAttributes(transaction, note, { put: [flag] });
      return null;
    });
    return replyWithNote(call, params.id);
  }),
  route("POST memos/{id}/conflicts/{conflict}:settle", async (call) => {
    const { sql, actor, params, body, write, parseAhead, earlierResult } = call;
    if (earlierResult() === undefined)
      await parseAhead(settled(sql, requireNote(sql, actor, params.id), params.conflict, body).after);
    write((transaction) => {
      const note = requireNote(sql, actor, params.id);
      const { flag, before, after } = settled(sql, note, params.conflict, body);
      if (after.title !== before.title || after.content !== before.content) keepRevision(transaction, note, before);
      updateNote(transaction, note, after);
      changeAttributes(transaction, note, { drop: [flag] });
      return null;
    });
    return replyWithNote(call, params.id);
  }),
];

/** What settling would make of the note. */
function settled(sql: Sql, note: NoteRow, flagUid: string, { choices, etag }: SettleInput) {
  const flag = flagsOf(sql, note).find(({ uid }) => uid === flagUid);
  if (!flag) {
    throw new ApiError(
      "notFound",
      message("conflict.not-found", "This conflict was not found. It may have been settled elsewhere."),
    );
  }
  requireEtag(note, etag);
  const before = readBody(sql, note.id);
  const originals = readOriginals(sql, note, flag.value);
  const text = settle(before, originals ? findOverlaps(originals, before) : [], choices);
  const type = text.content === before.content ? before.type : typeForOldContent(before.type, text.content);
  return { flag, before, after: { ...text, type } };
}

function conflictOf(sql: Sql, note: NoteRow, flag: AttributeRow): Conflict {
  const now: Original = { ...readBody(sql, note.id), updateTime: note.updateTime };
  const originals = readOriginals(sql, note, flag.value);
  const overlaps = originals ? findOverlaps(originals, now) : [];
  const here = readMeta(sql, "device");
  const present = ({ title, content, updateTime, writer }: Original) => ({
    title,
    content,
    updateTime: formatTime(updateTime),
    device: writer && `sync/devices/${writer}`,
    isFromHere: writer === here,
  });
  return {
    name: `${noteName(note.uid)}/conflicts/${flag.uid}`,
    first: present(originals?.first ?? now),
    second: present(originals?.second ?? now),
    overlaps: overlaps.map(({ element, place, ...overlap }) => ({ ...overlap, inNote: !!place })),
  };
}

/** The replica that changed the stored note last. Counters are times. */
function lastWriterOf(sql: Sql, note: NoteRow): string | undefined {
  const counters = Object.entries(findVersion(sql, { kind: "note", id: note.uid })?.version ?? {});
  return counters.sort((one, other) => other[1] - one[1])[0]?.[0];
}
