import type { Sql } from "../../kernel/sql/sql.ts";
import type { AttachmentRow } from "../../model/files/rows.ts";
import { folderOf, safeFileName, safeFolder, safeName, TRASH_FOLDER } from "./paths.ts";
import { readStoredNote, type StoredNote } from "./stored-note.ts";

/** Where files go in an archive, if no other is there. */

/**
 * A note's children lie in a folder of its name, beside its file. A clone lies where it was filed first. An unfiled note
 * lies in the folder that it was imported from, or else in that of its year. `placed` may take placements away or change them.
 */
export function createLayout(sql: Sql, dayOf: (seconds: number) => string, placed = (note: StoredNote) => note) {
  const folders = new Map<string, string>();
  const nameOf = ({ title, heading, snippet, createTime, sealed }: StoredNote) =>
    safeName(title) ||
    safeName(heading) ||
    safeName(`${dayOf(createTime)} ${sealed ? "Protected" : snippet.slice(0, 48)}`);

  function folderFor(note: StoredNote): string {
    const unknown: StoredNote[] = [];
    let folder: string | undefined;
    for (let lowest = note; folder === undefined; ) {
      const uid = lowest.placements[0]?.parentUid;
      folder = uid === null ? "" : uid && folders.get(uid);
      if (folder !== undefined) break;
      const parent = uid && readStoredNote(sql, note.authorId, uid);
      if (parent) {
        lowest = placed(parent);
        unknown.unshift(lowest);
        // Were there ever a cycle, this would end it.
        folders.set(uid, "");
      } else {
        folder = lowest.sourcePath
          ? safeFolder(folderOf(lowest.sourcePath))
          : `${dayOf(lowest.createTime).slice(0, -6)}/`;
      }
    }
    for (const parent of unknown) {
      folder = safeFolder(`${folder}${nameOf(parent)}/`);
      folders.set(parent.uid, folder);
    }
    return folder;
  }

  return (note: StoredNote) => `${note.state === "DELETED" ? `${TRASH_FOLDER}/` : folderFor(note)}${nameOf(note)}.md`;
}

export const attachmentPath = ({ filename, is_trashed }: AttachmentRow, besideNote = "") =>
  `${is_trashed ? `${TRASH_FOLDER}/` : folderOf(besideNote)}attachments/${safeFileName(filename)}`;
