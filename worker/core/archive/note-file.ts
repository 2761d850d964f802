import type { z } from "zod";
import { formatTime } from "../../contract/wire.ts";
import { type AttachmentRow, SELECT_ATTACHMENTS } from "../attachments/rows.ts";
import { BODY_COLUMNS, NOTE_COLUMNS, type NoteBody, type NoteRow } from "../notes/rows.ts";
import type { Sql } from "../store/sql.ts";
import { type Digest, fingerprintOf } from "./digest.ts";
import type { NoteRecord } from "./manifest.ts";
import { folderOf, relativePath, safeFileName, safeFolder, safeName, TRASH_FOLDER } from "./paths.ts";

/** A note as a Markdown file and its line of the manifest, for exports and the backup folder alike. */

const FILE_LINK = /(?<![\w/:.-])\/?file\/attachments\/([A-Za-z\d-]{1,36})(?![\w-])(?:\/[^\s()"'<>[\]]*)?/g;
const PLAIN_SCALAR = /^(?!(?:true|false|null|yes|no|on|off|y|n)$)\p{L}[\p{L}\p{N} /_-]*(?<! )$/iu;
/** JSON leaves these as they are, and YAML does not allow them. */
const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

export interface StoredNote extends NoteRow, NoteBody {
  stateBeforeDelete: "NORMAL" | "ARCHIVED" | null;
  tags: string;
  heading: string;
  snippet: string;
  hasHistory: number;
  /** Its own, in order, with those in the trash; then those of other notes that it shows. */
  files: AttachmentRow[];
}

const STORED_NOTE = `
  SELECT ${NOTE_COLUMNS}, n.state_before_delete AS stateBeforeDelete, ${BODY_COLUMNS}, f.tags, f.heading, f.snippet,
    EXISTS (SELECT 1 FROM revisions WHERE note_id = n.id) AS hasHistory
  FROM notes n JOIN note_bodies b ON b.note_id = n.id JOIN note_facts f ON f.note_id = n.id
  WHERE n.uid = ? AND n.author_id = ?`;

export function readStoredNote(sql: Sql, authorId: number, uid: string): StoredNote | undefined {
  const note = sql.get<Omit<StoredNote, "files">>(STORED_NOTE, [uid, authorId]);
  if (!note) return undefined;
  const files = sql.all<AttachmentRow>(`${SELECT_ATTACHMENTS} WHERE a.note_id = ? ORDER BY a.position`, [note.id]);
  if (note.content.includes("file/attachments/")) {
    const shown = `${SELECT_ATTACHMENTS} WHERE a.uid IN (SELECT attachment_uid FROM note_embeds WHERE note_id = ?1)
      AND a.note_id IS NOT ?1 AND a.author_id = ?2`;
    files.push(...sql.all<AttachmentRow>(shown, [note.id, authorId]));
  }
  return { ...note, files };
}

/** Gives the local day of a time, as `2026-03-04`. */
export function dayNames(timeZone?: string): (seconds: number) => string {
  const format = new Intl.DateTimeFormat("en-US", { timeZone, year: "numeric", month: "2-digit", day: "2-digit" });
  return (seconds) => format.format(seconds * 1000).replace(/^(\d+)\D+(\d+)\D+(\d+)$/, "$3-$1-$2");
}

/** Where a note goes if no other is there: in the folder that it was imported from, or else in that of its year. */
export function notePath(note: StoredNote, dayOf: (seconds: number) => string): string {
  const day = dayOf(note.createTime);
  const name = safeName(note.title) || safeName(note.heading) || safeName(`${day} ${note.snippet.slice(0, 48)}`);
  const folder = note.sourcePath ? safeFolder(folderOf(note.sourcePath)) : `${day.slice(0, -6)}/`;
  return `${note.state === "DELETED" ? `${TRASH_FOLDER}/` : folder}${name}.md`;
}

export const attachmentPath = ({ filename, delete_time }: AttachmentRow, besideNote = "") =>
  `${delete_time === null ? folderOf(besideNote) : `${TRASH_FOLDER}/`}attachments/${safeFileName(filename)}`;

interface Places {
  path: string;
  /** By the attachment's id. One that is left out keeps its link as it is. */
  filePaths: Map<string, string>;
  history?: string;
}

export function noteFile(note: StoredNote, { path, filePaths, history }: Places, digest: Digest) {
  const linkTo = (uid: string) => {
    const target = filePaths.get(uid);
    return target && relativePath(path, target);
  };
  const links: [number, string, string][] = [];
  let growth = 0;
  const body = note.content.replace(FILE_LINK, (original, uid: string, at: number) => {
    const written = linkTo(uid)?.replace(/[ %()'&`$]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
    if (!written) return original;
    links.push([at + growth, written, original]);
    growth += written.length - original.length;
    return written;
  });

  const own = note.files.filter((file) => file.note_id === note.id);
  const listed = own.filter((file) => file.delete_time === null && !note.content.includes(file.uid));
  const allTags: string[] = JSON.parse(note.tags);
  const tags = allTags.filter((tag, index) => !allTags[index + 1]?.startsWith(`${tag}/`));
  const fingerprint = fingerprintOf(digest, note);
  const head = frontMatter(note, {
    tags,
    attachments: listed.flatMap(({ uid }) => linkTo(uid) ?? []).map((link) => `[[${link}]]`),
    satchel: `${note.uid}/${fingerprint}`,
  });
  const text = head + body;
  const record: z.input<typeof NoteRecord> = {
    id: note.uid,
    path,
    checksum: digest(text),
    fingerprint,
    bodyAt: head.length,
    links: unlessEmpty(links),
    tags: unlessEmpty(tags),
    title: unlessEmpty(note.title),
    frontMatter: unlessEmpty(note.frontMatter),
    sourcePath: unlessEmpty(note.sourcePath),
    state: note.state,
    stateBeforeDelete: note.stateBeforeDelete ?? undefined,
    visibility: note.visibility,
    pinned: note.pinned === 1 || undefined,
    location: note.location ? JSON.parse(note.location) : undefined,
    createTime: formatTime(note.createTime),
    updateTime: formatTime(note.updateTime),
    editTime: optionalTime(note.editTime),
    deleteTime: optionalTime(note.deleteTime),
    attachments: unlessEmpty(own.filter(({ uid }) => filePaths.has(uid)).map(({ uid }) => uid)),
    history,
  };
  return { text, record: JSON.stringify(record) };
}

export const optionalTime = (seconds: number | null) => (seconds === null ? undefined : formatTime(seconds));

const unlessEmpty = <Value extends { length: number }>(value: Value) => (value.length > 0 ? value : undefined);

/** Written by hand, because a YAML library would take longer than all the rest of an export. */
function frontMatter(note: StoredNote, more: { tags: string[]; attachments: string[]; satchel: string }): string {
  const list = (items: string[]) => items.map((item) => `\n  - ${scalar(item)}`).join("");
  const location = note.location && JSON.parse(note.location);
  const values = {
    title: note.title && ` ${scalar(note.title)}`,
    created: ` ${formatTime(note.createTime)}`,
    updated: ` ${formatTime(note.updateTime)}`,
    tags: list(more.tags),
    pinned: note.pinned === 1 && " true",
    archived: note.state === "ARCHIVED" && " true",
    place: location?.placeholder && ` ${scalar(location.placeholder)}`,
    coordinates: (location?.latitude || location?.longitude) && ` [${location.latitude}, ${location.longitude}]`,
    attachments: list(more.attachments),
    satchel: ` ${more.satchel}`,
  };
  // YAML allows a key once. Where the note has its own, the manifest holds the value.
  const isTaken = (key: string) => note.frontMatter && new RegExp(`^["']?${key}["']? *:`, "im").test(note.frontMatter);
  const lines = Object.entries(values).flatMap(([key, value]) => (value && !isTaken(key) ? `${key}:${value}\n` : []));
  return `---\n${lines.join("")}${note.frontMatter && `${note.frontMatter.trimEnd()}\n`}---\n`;
}

function scalar(text: string): string {
  if (PLAIN_SCALAR.test(text)) return text;
  return JSON.stringify(text).replace(UNPRINTABLE, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
