import type { UploadProgress } from "../../../contract/attachments.ts";
import { THUMBNAIL_SIZE } from "../../../contract/limits.ts";
import { slices } from "../../../contract/slices.ts";
import { createQueues } from "../async/queues.ts";
import { type Content, hashOf } from "../bytes/content.ts";
import type { Platform } from "../platform/platform.ts";
import type { Store } from "../store/store.ts";
import type { Depth } from "./damage.ts";
import { type Checked, createInspector } from "./inspect.ts";

const UNUSED = `NOT EXISTS (SELECT 1 FROM attachments a WHERE a.hash = files.hash)
  AND NOT EXISTS (SELECT 1 FROM transfers t WHERE t.hash = files.hash AND t.received = t.size)`;

/** A file that is on disk, and safe from the sweep until it is released. By then it should have an attachment. */
export interface HeldFile {
  hash: string;
  release(): void;
}

/** The bytes of attachments: files named by their SHA-256, each stored once. */
export interface Files {
  hold(content: Content): Promise<HeldFile>;
  /** Holds an upload, and keeps track of its progress. */
  receive(attachmentUid: string, content: Content): Promise<HeldFile>;
  progress(attachmentUid: string): UploadProgress | undefined;
  /** Sees to it that a file is here, if it is on the server alone. @throws ApiError */
  fetch(hash: string): Promise<void>;
  fetchWith(fetcher: Files["fetch"]): void;
  /** Compares what is stored here with its row, and keeps what it finds in `files.damage`. */
  inspect(hash: string, depth?: Depth): Promise<Checked>;
  /** As `inspect`, but a file that is not here whole is fetched from the device's server, if that can be done. */
  check(hash: string, depth?: Depth): Promise<Checked & { wasMended?: boolean }>;
  /** Reads what is stored here, and records nothing. */
  isWhole(hash: string): Promise<boolean>;
  /** The file if `check` finds it whole. */
  read(hash: string): Promise<Blob | undefined>;
  /** Made on first use, and kept. */
  thumbnail(hash: string): Promise<Blob | undefined>;
  /** Removes some files that no attachment has, and says whether more may be left. */
  sweep(): Promise<boolean>;
}

export function createFiles(platform: Platform, store: Store): Files {
  const { sql, files, thumbnail, ensureRoom } = platform;
  const uploads = new Map<string, UploadProgress>();
  // So that a file is never swept or rewritten while it is being stored.
  const { inTurn, isBusy } = createQueues();
  const held = new Set<HeldFile>();
  const { inspect, isWhole, markWhole } = createInspector(platform, store, inTurn);

  const isUnused = (hash: string) =>
    ![...held].some((file) => file.hash === hash) &&
    !!sql.get(`SELECT 1 FROM files WHERE hash = ? AND ${UNUSED}`, [hash]);

  async function hold(content: Content): Promise<HeldFile> {
    const hash = await hashOf(content);
    return inTurn(hash, async () => {
      ensureRoom(0);
      store.write(() => sql.run("INSERT OR IGNORE INTO files (hash, size) VALUES (?, ?)", [hash, content.size]));
      // A file without an attachment may be the remains of a write that was cut off.
      const isRewritten = isUnused(hash) || !(await isWhole(hash));
      if (isRewritten) await files.write(hash, content.read());
      markWhole(hash, isRewritten);
      const file: HeldFile = { hash, release: () => void held.delete(file) };
      held.add(file);
      return file;
    });
  }

  async function storedThumbnail(hash: string): Promise<{ image?: Blob } | undefined> {
    const size = sql.get<{ size: number | null }>("SELECT thumbnail_size AS size FROM files WHERE hash = ?", [
      hash,
    ])?.size;
    if (size === 0) return {};
    const image = size ? await files.read(thumbnailName(hash)) : undefined;
    return image && image.size === size ? { image } : undefined;
  }

  async function makeThumbnail(hash: string): Promise<Blob | undefined> {
    const original = await files.read(hash);
    // It may yet come back, so nothing is noted.
    if (!original || !(await isWhole(hash))) return undefined;
    const image = await thumbnail(original, THUMBNAIL_SIZE);
    try {
      ensureRoom(0);
      if (image) await files.write(thumbnailName(hash), slices(image));
      store.write(() => sql.run("UPDATE files SET thumbnail_size = ? WHERE hash = ?", [image?.size ?? 0, hash]));
    } catch {
      // With no room to keep it, it is still good to show.
    }
    return image;
  }

  let fetchRemote: Files["fetch"] | undefined;
  const fetchIfRemote: Files["fetch"] = async (hash) => {
    if (sql.get("SELECT 1 FROM files WHERE hash = ? AND is_remote = 1", [hash])) await fetchRemote?.(hash);
  };

  const check: Files["check"] = async (hash, depth) => {
    const found = await inspect(hash, depth);
    if (!found.fault || !fetchRemote) return found;
    try {
      await fetchRemote(hash);
    } catch {
      return found;
    }
    const fetched = await inspect(hash, "LENGTH");
    return { ...fetched, wasMended: !fetched.fault && found.fault !== "NOT_FETCHED" };
  };

  return {
    hold,
    fetch: fetchIfRemote,
    fetchWith(fetcher) {
      fetchRemote = fetcher;
    },
    inspect,
    check,
    isWhole,
    async read(hash) {
      const { stored, fault } = await check(hash);
      return fault ? undefined : stored;
    },
    receive(attachmentUid, content) {
      const progress = { done: 0, total: content.size };
      uploads.set(attachmentUid, progress);
      // The content is read twice, to hash it and to write it; each pass is half of the progress.
      async function* read() {
        for await (const chunk of content.read()) {
          progress.done += chunk.length / 2;
          yield chunk;
        }
      }
      return hold({ ...content, read }).finally(() => uploads.delete(attachmentUid));
    },
    progress: (attachmentUid) => uploads.get(attachmentUid),
    async thumbnail(hash) {
      const stored = await storedThumbnail(hash);
      if (stored) return stored.image;
      // One at a time, because a decoded photo takes tens of megabytes.
      return inTurn("thumbnails", () =>
        inTurn(hash, async () => (await storedThumbnail(hash))?.image ?? makeThumbnail(hash)),
      );
    },
    async sweep() {
      const unused = sql.all<{ hash: string }>(`SELECT hash FROM files WHERE ${UNUSED} LIMIT 50`);
      const idle = unused.filter(({ hash }) => !isBusy(hash) && isUnused(hash));
      for (const { hash } of idle) {
        await inTurn(hash, async () => {
          if (!isUnused(hash)) return;
          await Promise.all([files.remove(hash), files.remove(thumbnailName(hash))]);
          store.write(() => sql.run(`DELETE FROM files WHERE hash = ? AND ${UNUSED}`, [hash]));
        });
      }
      return idle.length > 0;
    },
  };
}

const thumbnailName = (hash: string) => `${hash}.thumbnail`;
