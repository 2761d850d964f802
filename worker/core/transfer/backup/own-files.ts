import { type Content, contentOf, hashOf } from "../../kernel/bytes/content.ts";
import type { Folder } from "../../kernel/platform/platform.ts";
import { one, type Sql } from "../../kernel/sql/sql.ts";
import type { Store } from "../../kernel/store/store.ts";
import { wipeIfBackupIsNewlyEncrypted } from "../../model/content/records.ts";
import { pathKey, pathsLike } from "../archive/paths.ts";

export type Kept = "note" | "attachment";

export interface OwnFile {
  id: number;
  path: string;
  hash: string;
}

/**
 * Keeps track of what Satchel wrote into the folder. A file that it did not write, or that has been changed since,
 * is never replaced or removed: the note takes another name beside it.
 */
export function createOwnFiles(sql: Sql, store: Store, folder: Folder) {
  const find = (entity: Kept, uid: string) =>
    sql.get<OwnFile>("SELECT id, path, hash FROM backup_files WHERE entity = ? AND uid = ?", [entity, uid]);

  const recordOf = ({ id }: OwnFile) =>
    sql.get<{ record: string }>("SELECT record FROM backup_files WHERE id = ?", [id])?.record;

  /** Nothing for an empty file, which is what a write that was cut off leaves. */
  async function hashAt(path: string): Promise<string | undefined> {
    const file = await folder.read(path);
    return file?.size ? hashOf(contentOf(file)) : undefined;
  }

  async function removeIfUnchanged({ path, hash }: OwnFile): Promise<void> {
    const file = await folder.read(path);
    if (file && (await hashOf(contentOf(file))) === hash) await folder.remove(path);
  }

  /** Writes under the first name like `wanted` that is free. The content and the record may depend on that name. */
  async function write(
    entity: Kept,
    uid: string,
    wanted: string,
    make: (path: string, id: number) => { content: Content; record: string },
  ): Promise<OwnFile> {
    const old = find(entity, uid);
    const id = old?.id ?? one<{ id: number }>(sql, "SELECT coalesce(max(id), 0) + 1 AS id FROM backup_files").id;
    for (const paths = pathsLike(wanted, uid); ; ) {
      let path = paths.next().value;
      const holder = sql.get<OwnFile>("SELECT id, path FROM backup_files WHERE path_key = ?", [pathKey(path)]);
      if (holder && holder.id !== id) continue;
      // A new spelling of the same name would be the same file on some systems, and another one on others.
      path = holder?.path ?? path;
      const { content, record } = make(path, id);
      const hash = await hashOf(content);
      const present = await hashAt(path);
      if (present && present !== hash && !(holder && present === old?.hash)) continue;
      if (present !== hash) await folder.write(path, content.read());
      if (old && old.path !== path) await removeIfUnchanged(old);
      store.write(() => {
        if (old) wipeIfBackupIsNewlyEncrypted(sql, recordOf(old), record);
        sql.run(
          `INSERT OR REPLACE INTO backup_files (id, entity, uid, path, path_key, hash, record, history_clock)
           VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, (SELECT history_clock FROM backup_files WHERE id = ?1))`,
          [id, entity, uid, path, pathKey(path), hash, record],
        );
      });
      return { id, path, hash };
    }
  }

  async function remove(file: OwnFile): Promise<void> {
    await removeIfUnchanged(file);
    store.write(() => sql.run("DELETE FROM backup_files WHERE id = ?", [file.id]));
  }

  return { find, recordOf, write, remove };
}
