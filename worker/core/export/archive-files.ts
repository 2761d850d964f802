import type { Job } from "../../contract/jobs.ts";
import { slices } from "../../contract/slices.ts";
import { createDigest } from "../archive/digest.ts";
import { attachmentPath, createLayout, dayNames } from "../archive/layout.ts";
import { MANIFEST_PATH, RECORDS_PER_FILE, type RecordKind, recordsPath } from "../archive/manifest.ts";
import { noteFile } from "../archive/note-file.ts";
import { pathKey, pathsLike } from "../archive/paths.ts";
import { accountOf, asLines, attachmentRecord, encode, historyLines, manifestFile } from "../archive/records.ts";
import { readStoredNote, type StoredNote } from "../archive/stored-note.ts";
import type { OutFile } from "../archive/write-zip.ts";
import { type AttachmentRow, SELECT_ATTACHMENTS } from "../attachments/rows.ts";
import type { Actor } from "../http/route.ts";
import type { Services } from "../services.ts";

export interface ExportPlan {
  noteUids: string[];
  /** Adds history, what is in the trash or in no note, views and settings. A part is often meant for other eyes. */
  isWhole: boolean;
  /** Of a subtree: the note that becomes its top. */
  topUid?: string;
  timeZone?: string;
}

/** The files of an archive. Each note is read when its turn comes, so that saving goes on meanwhile. */
export async function* archiveFiles(
  { platform: { sql, now }, files }: Pick<Services, "platform" | "files">,
  actor: Actor,
  plan: ExportPlan,
  progress: Pick<Job, "done" | "error">,
): AsyncGenerator<OutFile> {
  const { noteUids, isWhole, timeZone } = plan;
  const [digest, started, placed] = [await createDigest(), Math.floor(now() / 1000), placedWithin(plan)];
  const notePath = createLayout(sql, dayNames(timeZone), placed);
  const taken = new Set<string>();
  const filePaths = new Map<string, string>();
  const attachmentRecords = new Map<number, string>();
  const missing = new Set<string>();

  function freePath(wanted: string, uid: string): string {
    const paths = pathsLike(wanted, uid);
    let path = paths.next().value;
    while (taken.has(pathKey(path))) path = paths.next().value;
    taken.add(pathKey(path));
    return path;
  }

  async function* attachmentFiles(rows: AttachmentRow[], besideNote?: string): AsyncGenerator<OutFile> {
    for (const row of rows.filter(({ uid, delete_time }) => !filePaths.has(uid) && (isWhole || delete_time === null))) {
      const content = await files.read(row.hash);
      if (content?.size !== row.size) {
        progress.error = `The stored files of ${[...missing.add(`“${row.filename}”`)].slice(0, 10).join(", ")} are missing. All else is in the archive.`;
        continue;
      }
      const path = freePath(attachmentPath(row, besideNote), row.uid);
      filePaths.set(row.uid, path);
      attachmentRecords.set(row.id, attachmentRecord(row, path));
      yield { path, modified: row.create_time, content: slices(content) };
    }
  }

  const recordsFile = (kind: RecordKind, first: number, records: string[]): OutFile => ({
    ...{ path: recordsPath(kind, first / RECORDS_PER_FILE), modified: started },
    ...{ content: asLines(records), compress: true },
  });

  const manifest = manifestFile(started, isWhole ? accountOf(sql, actor) : undefined);
  yield { path: MANIFEST_PATH, modified: started, content: manifest, compress: true };

  for (let first = 0; first < noteUids.length; first += RECORDS_PER_FILE) {
    const records: string[] = [];
    for (const uid of noteUids.slice(first, first + RECORDS_PER_FILE)) {
      progress.done++;
      const stored = readStoredNote(sql, actor.id, uid);
      if (!stored) continue;
      const note = placed(stored);
      const path = freePath(notePath(note), uid);
      if (note.files.length > 0) yield* attachmentFiles(note.files, path);
      const history = isWhole && note.hasHistory ? recordsPath("history", progress.done) : undefined;
      const { text, record } = noteFile(note, { path, filePaths, history }, digest);
      records.push(record);
      yield { path, modified: note.updateTime, content: encode(text), compress: true };
      if (history) yield { path: history, modified: started, content: historyLines(sql, note.id), compress: true };
    }
    yield recordsFile("notes", first, records);
  }

  const unattached = `${SELECT_ATTACHMENTS} WHERE a.note_id IS NULL AND a.author_id = ?`;
  if (isWhole) yield* attachmentFiles(sql.all<AttachmentRow>(unattached, [actor.id]));
  // In the order in which they were added, which the list of files shows.
  const records = [...attachmentRecords].sort(([a], [b]) => a - b).map(([, record]) => record);
  for (let first = 0; first < records.length; first += RECORDS_PER_FILE) {
    yield recordsFile("attachments", first, records.slice(first, first + RECORDS_PER_FILE));
  }
}

/** A part keeps only the placements that lie within it. */
function placedWithin({ noteUids, isWhole, topUid }: ExportPlan): (note: StoredNote) => StoredNote {
  if (isWhole) return (note) => note;
  const exported = new Set(noteUids);
  return (note) => {
    const { id, uid, placements } = note;
    if (uid === topUid) {
      const top = { id: 0, uid: "top", noteId: id, noteUid: uid, position: "a0", prefix: "", ...placements[0] };
      return { ...note, placements: [{ ...top, parentId: null, parentUid: null }] };
    }
    return {
      ...note,
      placements: placements.filter(({ parentUid }) => (parentUid ? exported.has(parentUid) : !topUid)),
    };
  };
}
