import { ApiError } from "../../contract/errors.ts";
import { noteName } from "../../contract/ids.ts";
import { Note } from "../../contract/notes.ts";
import { RevisionPage } from "../../contract/revisions.ts";
import { formatTime, PageQuery } from "../../contract/wire.ts";
import { requireWritable } from "../attributes/write.ts";
import { pageById } from "../http/paging.ts";
import { route } from "../http/route.ts";
import { replyWithNote } from "../notes/present.ts";
import { readBody, requireNote } from "../notes/rows.ts";
import { updateNote } from "../notes/write.ts";
import { keepRevision } from "./keep.ts";

interface RevisionRow {
  id: number;
  uid: string;
  create_time: number;
  title: string;
  content: string;
}

/** By time, because an import can add old revisions after new ones. */
const PAGE = `
  SELECT * FROM revisions WHERE id IN (
    SELECT id FROM revisions
    WHERE note_id = ?1 AND coalesce((end_time, id) < (SELECT end_time, id FROM revisions WHERE id = ?2), id < ?2)
    ORDER BY end_time DESC, id DESC LIMIT ?3
  ) ORDER BY end_time DESC, id DESC`;

export const revisionRoutes = [
  route({
    method: "GET",
    path: "/api/v1/memos/{id}/revisions",
    query: PageQuery,
    reply: RevisionPage,
    handle({ sql, actor, params, query }) {
      const note = requireNote(sql, actor, params.id);
      const { rows, nextPageToken } = pageById(query, (below, limit) =>
        sql.all<RevisionRow>(PAGE, [note.id, below, limit]),
      );
      const revisions = rows.map(({ uid, title, content, create_time }) => ({
        name: `${noteName(note.uid)}/revisions/${uid}`,
        title,
        content,
        createTime: formatTime(create_time),
      }));
      return { revisions, nextPageToken };
    },
  }),
  route({
    method: "POST",
    path: "/api/v1/memos/{id}/revisions/{revision}:restore",
    reply: Note,
    handle({ sql, actor, params, write }) {
      write((transaction) => {
        const note = requireNote(sql, actor, params.id);
        const revision = sql.get<Pick<RevisionRow, "title" | "content">>(
          "SELECT title, content FROM revisions WHERE uid = ? AND note_id = ?",
          [params.revision, note.id],
        );
        if (!revision) throw new ApiError("notFound", `Revision "${params.revision.slice(0, 100)}" was not found.`);
        requireWritable(sql, note);
        keepRevision(transaction, note, readBody(sql, note.id), { forGood: true });
        updateNote(transaction, note, revision);
        return null;
      });
      return replyWithNote(sql, actor, params.id);
    },
  }),
];
