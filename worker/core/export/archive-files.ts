import { dayNames } from "../../contract/days.ts";
import type { Job } from "../../contract/jobs.ts";
import type { Actor } from "../access/actor.ts";
import { createDigest } from "../archive/digest.ts";
import { attachmentPath, createLayout } from "../archive/layout.ts";
import { MANIFEST_PATH, RECORDS_PER_FILE, type RecordKind, recordsPath } from "../archive/manifest.ts";
import { noteFile } from "../archive/note-file.ts";
import { pathKey, pathsLike } from "../archive/paths.ts";
import { accountOf, asLines, attachmentRecord, historyLines, manifestFile } from "../archive/records.ts";
import { readStoredNote, type StoredNote } from "../archive/stored-note.ts";
import type { OutFile } from "../archive/write-zip.ts";
import { contentOf, hashOf } from "../attachments/content.ts";
import { type AttachmentRow, SELECT_ATTACHMENTS } from "../attachments/rows.ts";
import { utf8 } from "../bytes/utf8.ts";
import type { Services } from "../services.ts";
import type { Sql } from "../store/sql.ts";
import { clearOf, needAllNotes } from "../vault/clear.ts";
import { underOtherPassphrase } from "../vault/errors.ts";
import { keysOf, type StoredKey } from "../vault/key-rows.ts";
import { decryptFile } from "../vault/sealed-file.ts";
import type { Unlocked } from "../vault/unlocked.ts";

export interface ExportPlan {
  noteUids: string[];
  /** Adds history, what is in the trash or in no note, views and settings. A part is often meant for other eyes. */
  isWhole: boolean;
  /** Of a subtree: the note that becomes its top. */
  topUid?: string;
  timeZone?: string;
  /** With it, protected notes are written in the clear. */
  decryptWith?: Unlocked;
}

/** The files of an archive. Each note is read when its turn comes, so that saving goes on meanwhile. */
export async function* archiveFiles(
  { platform, files, vault }: Pick<Services, "platform" | "files" | "vault">,
  actor: Actor,
  plan: ExportPlan,
  progress: Pick<Job, "done" | "error">,
): AsyncGenerator<OutFile> {
  const { noteUids, isWhole, timeZone, decryptWith } = plan;
  const { now } = platform;
  const { sql, settle } = decryptWith?.begin() ?? { sql: platform.sql, settle: <Result>(read: () => Result) => read() };
  const [digest, started, placed] = [await createDigest(), Math.floor(now() / 1000), placedWithin(plan)];
  const notePath = createLayout(sql, dayNames(timeZone), placed);
  const taken = new Set<string>();
  const filePaths = new Map<string, string>();
  const attachmentRecords = new Map<number, string>();
  const missing = new Set<string>();

  function freePath(wanted: string, uid: string): string {
    for (const paths = pathsLike(wanted, uid); ; ) {
      const path = paths.next().value;
      const key = pathKey(path);
      if (taken.has(key)) continue;
      taken.add(key);
      return path;
    }
  }

  async function* attachmentFiles(rows: AttachmentRow[], besideNote?: string): AsyncGenerator<OutFile> {
    for (const listed of rows.filter(({ uid, is_trashed }) => !filePaths.has(uid) && (isWhole || !is_trashed))) {
      const stored = await files.read(listed.hash);
      if (stored?.size !== listed.size) {
        progress.error = `The stored files of ${[...missing.add(`“${listed.filename}”`)].slice(0, 10).join(", ")} are missing. All else is in the archive.`;
        continue;
      }
      const content = listed.opened ? decryptFile(stored, JSON.parse(listed.opened)) : contentOf(stored);
      const row = listed.opened ? { ...listed, hash: await hashOf(content), envelope: "" } : listed;
      const path = freePath(attachmentPath(row, besideNote), row.uid);
      filePaths.set(row.uid, path);
      attachmentRecords.set(row.id, attachmentRecord(row, path));
      yield { path, modified: row.create_time, content: content.read() };
    }
  }

  const recordsFile = (kind: RecordKind, first: number, records: string[]): OutFile => ({
    path: recordsPath(kind, first / RECORDS_PER_FILE),
    modified: started,
    content: asLines(records),
    compress: true,
  });

  const manifest = manifestFile(
    started,
    keysFor(platform.sql, actor, plan),
    isWhole ? accountOf(sql, actor) : undefined,
  );
  yield { path: MANIFEST_PATH, modified: started, content: manifest, compress: true };

  for (let first = 0; first < noteUids.length; first += RECORDS_PER_FILE) {
    const records: string[] = [];
    for (const uid of noteUids.slice(first, first + RECORDS_PER_FILE)) {
      progress.done++;
      if (decryptWith) vault.touch(actor.id);
      const found = await settle(() => {
        needAllNotes(sql);
        const stored = readStoredNote(sql, actor.id, uid);
        const note = stored && placed(stored);
        return note && !clearOf(sql)?.isWaiting() && { note, wanted: notePath(note) };
      });
      if (!found) continue;
      const { note } = found;
      if (note.sealed && decryptWith && !isWhole) throw underOtherPassphrase();
      const path = freePath(found.wanted, uid);
      if (note.files.length > 0) yield* attachmentFiles(note.files, path);
      const history = isWhole && note.hasHistory ? recordsPath("history", progress.done) : undefined;
      const { text, record } = noteFile(note, { path, filePaths, history }, digest);
      records.push(record);
      yield { path, modified: note.updateTime, content: utf8(text), compress: true };
      if (history)
        yield {
          path: history,
          modified: started,
          content: historyLines(platform.sql, note, decryptWith?.keys),
          compress: true,
        };
    }
    yield recordsFile("notes", first, records);
  }

  const unattached = `${SELECT_ATTACHMENTS} WHERE a.note_id IS NULL AND a.author_id = ?`;
  if (isWhole) yield* attachmentFiles(await settle(() => sql.all<AttachmentRow>(unattached, [actor.id])));
  // In the order in which they were added, which the list of files shows.
  const records = [...attachmentRecords].sort(([a], [b]) => a - b).map(([, record]) => record);
  for (let first = 0; first < records.length; first += RECORDS_PER_FILE) {
    yield recordsFile("attachments", first, records.slice(first, first + RECORDS_PER_FILE));
  }
}

/** A part has the wrapped keys only if it needs them, because its reader could try passphrases on them. */
function keysFor(sql: Sql, actor: Actor, { noteUids, isWhole, decryptWith }: ExportPlan): StoredKey[] {
  const keys = keysOf(sql, actor.id);
  if (isWhole || keys.length === 0) return keys;
  const hasSealed = `SELECT 1 FROM json_each(?) CROSS JOIN notes n ON n.uid = value WHERE n.is_protected = 1
    OR EXISTS (SELECT 1 FROM attachments WHERE note_id = n.id AND envelope != '')
    OR EXISTS (SELECT 1 FROM note_embeds e CROSS JOIN attachments a ON a.uid = attachment_uid WHERE e.note_id = n.id AND envelope != '')
    LIMIT 1`;
  return !decryptWith && sql.get(hasSealed, [JSON.stringify(noteUids)]) ? keys : [];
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
