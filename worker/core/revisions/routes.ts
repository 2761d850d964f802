import { ApiError } from "../../contract/errors.ts";
import { noteName } from "../../contract/ids.ts";
import { Note } from "../../contract/notes.ts";
import { RevisionPage } from "../../contract/revisions.ts";
import { formatTime, PageQuery } from "../../contract/wire.ts";
import { ownAttributes } from "../attributes/rows.ts";
import { requireWritable } from "../attributes/write.ts";
import { pageById } from "../http/paging.ts";
import { route } from "../http/route.ts";
import { replyWithNote } from "../notes/present.ts";
import { type NoteRow, readBody, requireNote } from "../notes/rows.ts";
import { updateNote } from "../notes/write.ts";
import type { Transaction } from "../store/store.ts";
import { obstacleOf, requireOpen, requireOpened } from "../vault/clear.ts";
import { contentsIn, NO_CONTENTS } from "../vault/contents.ts";
import { damaged } from "../vault/errors.ts";
import { sealNote } from "../vault/seal-note.ts";
import { keepRevision } from "./keep.ts";
import { type StoredText, textOfRevision } from "./text.ts";

interface RevisionRow extends StoredText {
  id: number;
  uid: string;
  create_time: number;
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
      if (obstacleOf(sql, note) !== "DAMAGED") requireOpen(sql, note);
      const { rows, nextPageToken } = pageById(query, (below, limit) =>
        sql.all<RevisionRow>(PAGE, [note.id, below, limit]),
      );
      const name = noteName(note.uid);
      const revisions = rows.flatMap((row) => {
        const text = textOfRevision(sql, name, row);
        return text ? { name: `${name}/revisions/${row.uid}`, ...text, createTime: formatTime(row.create_time) } : [];
      });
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
        const revision = sql.get<StoredText>(
          "SELECT title, content, envelope FROM revisions WHERE uid = ? AND note_id = ?",
          [params.revision, note.id],
        );
        if (!revision) throw new ApiError("notFound", `Revision "${params.revision.slice(0, 100)}" was not found.`);
        restore(transaction, note, revision);
        return null;
      });
      return replyWithNote(sql, actor, params.id);
    },
  }),
];

function restore(transaction: Transaction, note: NoteRow, revision: StoredText): void {
  const { sql, record } = transaction;
  const isDamaged = obstacleOf(sql, note) === "DAMAGED";
  if (!isDamaged) requireWritable(sql, note);
  const contents = revision.envelope
    ? contentsIn(requireOpened(sql, noteName(note.uid), revision.envelope, "revision"))
    : { ...NO_CONTENTS, ...revision };
  if (!contents) throw damaged("revision");
  keepRevision(transaction, note, readBody(sql, note.id), { forGood: true });
  if (isDamaged) {
    sql.run("UPDATE notes SET clock = ? WHERE id = ?", [record("note", note.uid), note.id]);
    sealNote(transaction, note, { ...contents, attributes: [...ownAttributes(sql, note.id), ...contents.attributes] });
  } else updateNote(transaction, note, { title: contents.title, content: contents.content });
}
