import { readScene, wordsOf } from "../../../contract/drawing/scene.ts";
import { noteName } from "../../../contract/ids.ts";
import { MAX_PAGE_BYTES } from "../../../contract/limits.ts";
import type { Revision, RevisionListQuery, RevisionPage, RevisionSummary } from "../../../contract/revisions.ts";
import { formatTime } from "../../../contract/wire.ts";
import { startOf } from "../../kernel/bytes/chunking.ts";
import { pageById } from "../../kernel/http/paging.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import { plainText, readText, storedSizeOf, type Text } from "../../model/content/history.ts";
import {
  lengthOf,
  type RevisionRow,
  SELECT_REVISIONS,
  START_LENGTH,
  storedStartOf,
  storedTextOf,
} from "../../model/revisions/rows.ts";

/** By time, because an import can add old revisions after new ones. */
const PAGE = `
  SELECT id FROM revisions
  WHERE note_id = ?1 AND coalesce((end_time, id) < (SELECT end_time, id FROM revisions WHERE id = ?2), id < ?2)
  ORDER BY end_time DESC, id DESC LIMIT ?3`;

/** A page ends early if the text that has to be read for it would pass the budget. It leaves out what cannot be decrypted. */
export function listRevisions(sql: Sql, noteId: number, query: RevisionListQuery): RevisionPage {
  const page = pageById(query, (below, limit) => sql.all<{ id: number }>(PAGE, [noteId, below, limit]));
  const isSummary = query.view === "SUMMARY";
  const revisions: RevisionPage["revisions"] = [];
  let bytes = 0;
  let lastId: number | undefined;
  for (const { id } of page.rows) {
    const row = one<RevisionRow>(sql, `${SELECT_REVISIONS} WHERE r.id = ?`, [id]);
    const isCut = isSummary && isStartEnough(row);
    const stored = isCut ? plainText(storedStartOf(row)) : storedTextOf(sql, row);
    bytes += storedSizeOf(stored);
    if (lastId !== undefined && bytes > MAX_PAGE_BYTES) return { revisions, nextPageToken: String(lastId) };
    lastId = id;
    const text = readText(sql, row.noteUid, stored);
    if (!text) continue;
    const length = isCut ? lengthOf(row) : text.content.length;
    revisions.push(isSummary ? summarize(row, text, length) : presentRevision(row, text));
  }
  return { revisions, nextPageToken: page.nextPageToken };
}

export const presentRevision = (row: RevisionRow, { title, content }: Text): Revision => ({
  name: `${noteName(row.noteUid)}/revisions/${row.uid}`,
  title,
  content,
  createTime: formatTime(row.createTime),
});

/** The JSON of a drawing can be read only as a whole. The row of an encrypted revision has no start. */
const isStartEnough = (row: RevisionRow) => /^\s*[^\s{]/.test(row.contentStart);

function summarize(row: RevisionRow, text: Text, length: number): RevisionSummary {
  const { content, ...revision } = presentRevision(row, text);
  return {
    ...revision,
    snippet: startOf(wordsOf(content), START_LENGTH),
    length,
    elementCount: content.trim() ? readScene(content)?.elements.length : undefined,
  };
}
