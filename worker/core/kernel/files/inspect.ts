import { ApiError, messageOf } from "../../../contract/errors.ts";
import type { createQueues } from "../async/queues.ts";
import type { Platform } from "../platform/platform.ts";
import type { Store } from "../store/store.ts";
import { adviceOn, type Damage, type Depth, damageOf, describeFault, type FileFault } from "./damage.ts";

export interface Checked {
  /** Whatever is stored, also if it is damaged. */
  stored?: Blob;
  fault?: FileFault;
  /** Why it is `UNREADABLE`. */
  error?: unknown;
}

interface FileRow {
  hash: string;
  size: number;
  damage: Damage | null;
  isRemote: number;
  /** A device stores other people's files under an alias, which says nothing about their bytes. */
  isAlias: number;
}

const FILE_ROW = `
  SELECT hash, size, damage, is_remote AS isRemote,
    (SELECT min(u.is_remote) FROM attachments a CROSS JOIN users u ON u.id = a.author_id WHERE a.hash = ?1) IS 1 AS isAlias
  FROM files WHERE hash = ?1`;

/** Looks at stored files, and keeps `files.damage` true to what it sees. `inTurn` is that of whoever writes them. */
export function createInspector(platform: Platform, store: Store, inTurn: ReturnType<typeof createQueues>["inTurn"]) {
  const { sql } = platform;
  const rowOf = (hash: string) => sql.get<FileRow>(FILE_ROW, [hash]);

  async function look(row: FileRow, depth: Depth): Promise<Checked> {
    try {
      const stored = await platform.files.read(row.hash);
      // Its length cannot clear a file that is known to be altered, nor one that has come back from nowhere.
      if (depth === "LENGTH" && row.damage === "ALTERED" && stored?.size === row.size)
        return { stored, fault: "ALTERED" };
      const needed = row.damage ? "BYTES" : depth;
      return { stored, fault: await damageOf(stored, row, row.isAlias ? "LENGTH" : needed, platform) };
    } catch (error) {
      return { fault: "UNREADABLE", error };
    }
  }

  async function inspect(hash: string, depth: Depth = "BYTES"): Promise<Checked> {
    const row = rowOf(hash);
    // It was erased meanwhile.
    if (!row) return {};
    if (row.isRemote) return { fault: "NOT_FETCHED" };
    const first = await look(row, depth);
    if (first.fault === (row.damage ?? undefined)) return first;
    // A bucket that fails has been tried several times, and says nothing about the file.
    if (first.error instanceof ApiError) return first;
    // The file may have been written or swept during that look, so news counts only if it is seen again in turn.
    return inTurn(hash, async () => {
      const current = rowOf(hash);
      if (!current) return {};
      const found = await look(current, depth);
      record(current, found);
      return found;
    });
  }

  function record({ hash, damage }: FileRow, { fault, error }: Checked): void {
    if (fault === (damage ?? undefined)) return;
    if (fault) {
      // A log holds no names of people's files.
      const cause = error ? ` (${messageOf(error)})` : "";
      platform.warn?.(
        `${describeFault(hash, fault).text}${cause} The check in Settings → Storage names it. ${adviceOn(fault).text}`,
      );
    }
    try {
      if (!fault) markWhole(hash, true);
      else if (fault !== "UNREADABLE")
        store.write(() => sql.run("UPDATE files SET damage = ? WHERE hash = ?", [fault, hash]));
    } catch {
      // Storage that is full must not keep the caller from hearing of the damage.
    }
  }

  /** What was derived from bytes that have been replaced may show their damage, or miss the place where a photo was taken. */
  function markWhole(hash: string, isReplaced: boolean): void {
    const isStale = `hash = ?1 AND (is_remote OR damage IS NOT NULL
      OR (?2 AND (thumbnail_size IS NOT NULL OR location_patches IS NOT NULL)))`;
    const params = [hash, Number(isReplaced)];
    if (!sql.get(`SELECT 1 FROM files WHERE ${isStale}`, params)) return;
    const reset = "is_remote = 0, damage = NULL, thumbnail_size = NULL, location_patches = NULL";
    store.write(() => sql.run(`UPDATE files SET ${reset} WHERE hash = ?`, [hash]));
  }

  async function isWhole(hash: string): Promise<boolean> {
    const row = rowOf(hash);
    return !!row && !(await look(row, "BYTES")).fault;
  }

  return { inspect, isWhole, markWhole };
}
