import { message } from "../../../contract/message.ts";
import { formatTime } from "../../../contract/wire.ts";
import { contentOf } from "../../kernel/bytes/content.ts";
import { utf8 } from "../../kernel/bytes/utf8.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { createPacer } from "../../kernel/store/pacer.ts";
import { isProtectedRecord } from "../../model/content/access.ts";
import type { StoredFile } from "../../model/content/files.ts";
import { safeFileName, safeName } from "../archive/paths.ts";
import type { OutFile } from "../archive/write-zip.ts";
import type { Gaps } from "./gaps.ts";

/** Saves what is left of the notes and files that a damaged database could not give whole, as plain files with no record. */

const FOLDER = "Recovered/";
/** Each of these has every note's author and time, and one damaged page spoils only one of them. */
const WAYS_TO_NOTES = ["INDEXED BY notes_by_create_time", "NOT INDEXED"];

export interface Salvage {
  platform: Platform;
  /** It finds no rows where there is damage. */
  sql: Sql;
  authorId: number;
  gaps: Gaps;
  freePath(wanted: string, id: string): string;
}

/** `sql` finds no rows where there is damage. */
export function listNotes(sql: Sql, authorId: number): { id: number; createTime: number }[] {
  for (const way of WAYS_TO_NOTES) {
    const notes = sql.all<{ id: number; createTime: number }>(
      `SELECT id, create_time AS createTime FROM notes ${way} WHERE author_id = ?`,
      [authorId],
    );
    if (notes.length > 0) return notes.sort((a, b) => a.id - b.id);
  }
  return [];
}

export async function* salvageNotes(salvage: Salvage, exportedIds: Set<number>): AsyncGenerator<OutFile> {
  const { platform, sql, authorId, gaps, freePath } = salvage;
  const pace = createPacer(platform);
  for (const { id, createTime } of listNotes(sql, authorId)) {
    if (exportedIds.has(id)) continue;
    await pace();
    const body = sql.get<{ title: string; content: string }>(
      "SELECT title, content FROM note_bodies WHERE note_id = ?",
      [id],
    );
    const facts = sql.get<{ heading: string; snippet: string; words: string }>(
      "SELECT heading, snippet, folded_text AS words FROM note_facts WHERE note_id = ?",
      [id],
    );
    const time = formatTime(createTime);
    const text = body?.content ?? facts?.words;
    if (!text && !body?.title) {
      gaps.addDatabaseProblem(
        message("export.unnamed-note-unreadable", "A note that was created at {time} could not be read.", { time }),
      );
      continue;
    }
    const name = body?.title || facts?.heading || facts?.snippet.slice(0, 48) || "";
    const path = freePath(`${FOLDER}${safeName(name) || safeName(time)}.md`, String(id));
    gaps.addDatabaseProblem(
      body
        ? message("export.only-text", "Only the text of the note in “{path}” could be read.", { path })
        : message(
            "export.only-words",
            "The text of the note in “{path}” could not be read. That file has its words, as they were kept for searching.",
            { path },
          ),
    );
    yield { path, modified: createTime, content: utf8(text ?? ""), compress: true };
  }
}

export async function* salvageFiles(salvage: Salvage, exportedIds: Set<number>): AsyncGenerator<OutFile> {
  const { platform, sql, authorId, gaps, freePath } = salvage;
  const listed = sql.all<{ id: number }>(
    `SELECT id FROM attachments WHERE author_id = ?1 AND delete_time IS NULL
     UNION ALL SELECT id FROM attachments WHERE author_id = ?1 AND delete_time IS NOT NULL`,
    [authorId],
  );
  let unreadCount = 0;
  for (const { id } of listed) {
    if (exportedIds.has(id)) continue;
    const row = sql.get<StoredFile & { create_time: number }>("SELECT * FROM attachments WHERE id = ?", [id]);
    if (row && gaps.files.has(row.uid)) continue;
    // Without its record, a protected file could never be opened.
    const stored = row && !isProtectedRecord(row) && (await platform.files.read(row.hash).catch(() => undefined));
    if (!stored) {
      unreadCount += 1;
      continue;
    }
    const path = freePath(`${FOLDER}attachments/${safeFileName(row.filename)}`, row.uid);
    gaps.addDatabaseProblem(
      message("export.file-without-note", "The file “{path}” could not be put with its note.", { path }),
    );
    yield { path, modified: row.create_time, content: contentOf(stored).read() };
  }
  if (unreadCount > 0) {
    gaps.addDatabaseProblem(
      message("export.attachments-unreadable", "Attachments that could not be read from the database: {count}.", {
        count: unreadCount,
      }),
    );
  }
}
