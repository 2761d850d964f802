import { ApiError } from "../../../contract/errors.ts";
import { hashOf, inMemory } from "../../attachments/content.ts";
import { KINDS } from "../kinds.ts";
import { forgetTransfer, receivedOf, takePiece } from "../pieces.ts";
import { type Key, PIECE_BYTES, Received } from "../protocol.ts";
import { readState } from "../versions.ts";
import { isTooLargeForProxy, type Remote, unreachable } from "./remote.ts";
import type { Replica } from "./replica.ts";
import type { Round } from "./round.ts";

type Mover = Replica & { remote: Remote };

export const nextUpload = ({ platform }: Mover) =>
  platform.sql.get<Key>("SELECT kind, uid AS id FROM pending WHERE hold = 'FILE' ORDER BY pending.id LIMIT 1");

/** Sends the bytes that a record waits for, from where the server has got to, and then lets the record go. */
export async function upload({ platform, store, remote }: Mover, key: Key): Promise<void> {
  const state = readState(platform.sql, key);
  const file = state && KINDS[key.kind].fileOf?.(state);
  const release = (refusal?: string) =>
    store.write(({ sql }) =>
      sql.run("UPDATE pending SET hold = ?, reason = ? WHERE kind = ? AND uid = ? AND hold = 'FILE'", [
        ...[refusal ? "REFUSED" : null, refusal ?? ""],
        ...[key.kind, key.id],
      ]),
    );
  if (!file) return release();
  const { hash, size } = file;
  const content = await platform.files.read(hash);
  if (content?.size !== size) return release("Its file is neither on this device nor on the server.");
  try {
    // For a long file, an empty piece that is out of turn asks how much is there.
    let offset = size > PIECE_BYTES ? size : 0;
    do {
      const body = await content.slice(offset, offset + PIECE_BYTES).arrayBuffer();
      const response = await remote.send(`sync/files/${hash}?size=${size}&offset=${offset}`, { method: "POST", body });
      offset = (await remote.read(response, Received)).received;
    } while (offset < size);
    release();
  } catch (error) {
    if (!isAboutTheFile(error)) throw error;
    release(error.message);
  }
}

/** It is no reason to stop moving the others. */
export const isAboutTheFile = (error: unknown): error is ApiError =>
  isTooLargeForProxy(error) || (error instanceof ApiError && !error.reason && error.kind !== "unauthenticated");

/** Fetches a file that is on the server alone, from where the last try got to. */
export async function download(mover: Mover, hash: string): Promise<void> {
  const { platform, store, remote, userId } = mover;
  const { sql } = platform;
  const holder = sql.get<{ uid: string; size: number; author_id: number }>(
    `SELECT uid, size, author_id FROM attachments JOIN files USING (hash) WHERE hash = ?
     ORDER BY EXISTS (SELECT 1 FROM pending WHERE kind = 'attachment' AND pending.uid = attachments.uid AND base IS NULL) LIMIT 1`,
    [hash],
  );
  if (!holder) return;
  const transfer = { hash, size: holder.size, userId };
  while ((await platform.files.read(hash))?.size !== holder.size) {
    if (receivedOf(sql, transfer) === holder.size) store.write(() => forgetTransfer(sql, transfer));
    const response = await remote.send(`sync/attachments/${holder.uid}?offset=${receivedOf(sql, transfer) ?? 0}`);
    const body = await response.arrayBuffer().catch(() => Promise.reject(unreachable(remote.serverUrl)));
    const piece = new Uint8Array(body);
    if (!response.headers.get("ETag")?.includes(await hashOf(inMemory(piece)))) {
      throw new ApiError("dataLoss", "A piece of a file was damaged on its way.");
    }
    await takePiece(mover, transfer, piece, holder.author_id === userId);
  }
  store.write(
    ({ record }) => {
      sql.run("UPDATE files SET is_remote = 0 WHERE hash = ?", [hash]);
      forgetTransfer(sql, transfer);
      // For the backup folder, which could not have it until now.
      for (const { uid } of sql.all<{ uid: string }>("SELECT uid FROM attachments WHERE hash = ?", [hash]))
        record("attachment", uid);
    },
    { isSync: true },
  );
}

const FILES_AT_A_TIME = 200;

/**
 * Marks for fetching the files that should be here and are not, as when a database is restored on a new device.
 * It follows a comparison, after which the server has every attachment that is not pending. Gives their number.
 */
export async function findLostFiles({ platform, store, closing }: Round): Promise<number> {
  const { sql, files } = platform;
  let count = 0;
  for (let after: string | undefined = ""; after !== undefined; ) {
    closing.throwIfAborted();
    const expected: { hash: string; size: number }[] = sql.all(
      `SELECT hash, size FROM files WHERE hash > ? AND NOT is_remote AND EXISTS (SELECT 1 FROM attachments a
         WHERE a.hash = files.hash AND NOT EXISTS (SELECT 1 FROM pending WHERE kind = 'attachment' AND uid = a.uid))
       ORDER BY hash LIMIT ?`,
      [after, FILES_AT_A_TIME],
    );
    const lost: string[] = [];
    for (const { hash, size } of expected) if ((await files.read(hash))?.size !== size) lost.push(hash);
    if (lost.length > 0) {
      store.write(() => {
        for (const hash of lost) sql.run("UPDATE files SET is_remote = 1 WHERE hash = ?", [hash]);
      });
    }
    count += lost.length;
    after = expected.at(-1)?.hash;
  }
  return count;
}

const IS_MISSING = "is_remote = 1 AND EXISTS (SELECT 1 FROM attachments a WHERE a.hash = files.hash)";

export const missingFileCount = ({ sql }: Replica["platform"]) =>
  sql.get<{ count: number }>(`SELECT count(*) AS count FROM files WHERE ${IS_MISSING}`)?.count ?? 0;

/** Small files first. */
export const nextDownload = ({ platform }: Mover, except: string[]) =>
  platform.sql.get<{ hash: string }>(
    `SELECT hash FROM files WHERE ${IS_MISSING} AND hash NOT IN (SELECT value FROM json_each(?)) ORDER BY size LIMIT 1`,
    [JSON.stringify(except)],
  )?.hash;
