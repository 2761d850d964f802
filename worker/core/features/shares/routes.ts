import type { NoteRef } from "../../../contract/attributes.ts";
import { ApiError } from "../../../contract/errors.ts";
import { noteName } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import type { Note } from "../../../contract/notes.ts";
import type { Share } from "../../../contract/shares.ts";
import { formatTime } from "../../../contract/wire.ts";
import { randomText } from "../../kernel/bytes/secrets.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { canRead } from "../../model/access/readable.ts";
import { neverShared } from "../../model/content/errors.ts";
import { ownNote } from "../../model/notes/in-path.ts";
import { noteRef } from "../../model/notes/refs.ts";
import type { NoteKey } from "../../model/notes/rows.ts";
import { presentNote } from "../../model/present/note.ts";
import { requireShare } from "../auth/admit.ts";

const TOKEN_LENGTH = 22;

interface ShareRow {
  token: string;
  subtree: number;
  is_paused: number;
  create_time: number;
  expire_time: number | null;
}

const sharesOf = ({ sql }: Call<"">, note: NoteKey) =>
  sql.all<ShareRow>("SELECT * FROM shares WHERE note_id = ? ORDER BY rowid", [note.id]).map(
    ({ token, subtree, is_paused, create_time, expire_time }): Share => ({
      name: `${noteName(note.uid)}/shares/${token}`,
      createTime: formatTime(create_time),
      expireTime: expire_time === null ? undefined : formatTime(expire_time),
      subtree: subtree === 1,
      paused: is_paused === 1 || undefined,
    }),
  );

/** A note that is filed under a linked one is opened by that link, which its author may long have forgotten. */
function openedThrough({ sql, actor, platform }: Call<"">, note: NoteKey): NoteRef[] {
  const linked = sql.all<{ noteId: number }>(
    `SELECT DISTINCT s.note_id AS noteId FROM shares s CROSS JOIN notes n ON n.id = s.note_id
     WHERE s.subtree AND NOT s.is_paused AND coalesce(s.expire_time > ?, 1) AND n.author_id = ? AND n.id != ?`,
    [platform.now() / 1000, actor.id, note.id],
  );
  return linked
    .filter(({ noteId }) => canRead(sql, { id: 0, isShutOut: true, share: { noteId, subtree: 1 } }, note.id))
    .map(({ noteId }) => noteRef(sql, noteId));
}

const notFound = () =>
  new ApiError("notFound", message("share.not-found", "This link was not found. It may have been taken back."));

/** A link still works after its note turns private, so not even an admin may make or see one of another's. */
export const shareRoutes = [
  route("GET memos/{id}/shares", (call) => {
    const note = ownNote(call);
    const above = openedThrough(call, note);
    return { memoShares: sharesOf(call, note), openedThrough: above.length > 0 ? above : undefined };
  }),
  route("POST memos/{id}/shares", (call) => {
    const { expireTime = null, subtree } = call.body;
    const token = call.write(({ sql, now }) => {
      const note = ownNote(call);
      const token = randomText(TOKEN_LENGTH);
      if (note.commentOn)
        throw new ApiError("invalid", message("share.comment", "A comment cannot be shared by a link."));
      if (note.isProtected) throw neverShared();
      if (expireTime !== null && expireTime <= now)
        throw new ApiError("invalid", message("share.expiry-in-past", "expireTime: it must lie in the future."));
      sql.run("INSERT INTO shares (token, note_id, subtree, create_time, expire_time) VALUES (?, ?, ?, ?, ?)", [
        token,
        note.id,
        Number(subtree),
        now,
        expireTime,
      ]);
      return token;
    });
    const share = sharesOf(call, ownNote(call)).find(({ name }) => name.endsWith(token));
    if (!share) throw notFound();
    return share;
  }),
  route("DELETE memos/{id}/shares/{token}", (call) => {
    call.write(({ sql }) => {
      if (
        !sql.get("DELETE FROM shares WHERE token = ? AND note_id = ? RETURNING 1", [
          call.params.token,
          ownNote(call).id,
        ])
      )
        throw notFound();
      return null;
    });
    return {};
  }),
  route("GET shares/{token}/memo", sharedNote),
  route("GET shares/{token}", sharedNote),
];

function sharedNote(call: Call<"{token}">): Note {
  const share = requireShare(call.platform, call.params.token);
  return { ...presentNote(call, { id: 0, isShutOut: true, share }, share.noteId), relations: [] };
}
