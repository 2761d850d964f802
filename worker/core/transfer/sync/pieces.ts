import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { type Content, hashOf, inMemory } from "../../kernel/bytes/content.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { Stores } from "../../kernel/stores.ts";
import { PIECE_BYTES } from "./protocol.ts";

/** Receiving a file in pieces, each of which outlasts a lost connection or a restart. */

const KEEP_SECONDS = 7 * 24 * 60 * 60;
const GRACE_SECONDS = 5 * 60;

export interface Transfer {
  hash: string;
  size: number;
  userId: number;
}

const pieceName = ({ hash, userId }: Transfer, offset: number) => `${hash}.piece-${userId}-${offset / PIECE_BYTES}`;
const offsetsOf = (size: number) => Array.from({ length: Math.ceil(size / PIECE_BYTES) }, (_, n) => n * PIECE_BYTES);

/** Nothing if no piece has come. It equals the size only once the file is checked and stored. */
export const receivedOf = (sql: Sql, { hash, size, userId }: Transfer) =>
  sql.get<{ received: number }>("SELECT received FROM transfers WHERE hash = ? AND user_id = ? AND size = ?", [
    hash,
    userId,
    size,
  ])?.received;

/**
 * Takes the piece that comes next, and gives how many bytes are here now. `isNamedByHash` is false for a file that is
 * stored under a name that is not its SHA-256. @throws ApiError if the whole does not match, which starts it anew.
 */
export async function takePiece(stores: Stores, transfer: Transfer, piece: Uint8Array, isNamedByHash = true) {
  const { platform, store, files } = stores;
  const { hash, size, userId } = transfer;
  const offset = receivedOf(platform.sql, transfer) ?? 0;
  if (piece.length !== Math.min(PIECE_BYTES, size - offset)) {
    throw new ApiError(
      "invalid",
      message("sync.bad-piece-size", "A piece has {bytes} bytes, or as many as are left of its file.", {
        bytes: PIECE_BYTES,
      }),
    );
  }
  if (offset === 0) await endOtherSize(stores, transfer);
  const note = (received: number) =>
    store.write(({ sql, now }) =>
      sql.run("INSERT OR REPLACE INTO transfers VALUES (?, ?, ?, ?, ?)", [hash, userId, size, received, now]),
    );
  platform.ensureRoom(0);
  if (offset + piece.length < size) {
    // The row comes first, so that no piece is left that nothing knows of.
    if (offset === 0) note(0);
    await platform.files.write(pieceName(transfer, offset), inMemory(piece).read());
    note(offset + piece.length);
    return offset + piece.length;
  }
  const whole: Content = {
    size,
    async *read() {
      for (const earlier of offsetsOf(offset)) {
        const stored = await platform.files.read(pieceName(transfer, earlier));
        if (stored?.size !== PIECE_BYTES) throw damaged();
        yield new Uint8Array(await stored.arrayBuffer());
      }
      yield piece;
    },
  };
  try {
    if (isNamedByHash && (await hashOf(whole)) !== hash) throw damaged();
    const held = await files.hold({ ...whole, hash });
    note(size);
    held.release();
  } catch (error) {
    if (error instanceof ApiError && error.kind === "dataLoss") await endTransfer(stores, transfer);
    throw error;
  }
  await removePieces(stores, transfer);
  return size;
}

/** A user has one transfer of a hash, and the pieces of one that was merely replaced would never be removed. */
async function endOtherSize(stores: Stores, transfer: Transfer): Promise<void> {
  const other = stores.platform.sql.get<{ size: number; received: number }>(
    "SELECT size, received FROM transfers WHERE hash = ? AND user_id = ? AND size != ?",
    [transfer.hash, transfer.userId, transfer.size],
  );
  if (!other) return;
  if (other.received === other.size) {
    throw new ApiError(
      "invalid",
      message("sync.other-file-size", "size: the file with this hash has {size} bytes.", { size: other.size }),
    );
  }
  await endTransfer(stores, { ...transfer, size: other.size });
}

const damaged = () =>
  new ApiError(
    "dataLoss",
    message("sync.file-damaged-on-way", "A file was damaged on its way: its bytes do not match its hash."),
  );

async function removePieces({ platform }: Stores, transfer: Transfer): Promise<void> {
  for (const offset of offsetsOf(transfer.size).slice(0, -1)) await platform.files.remove(pieceName(transfer, offset));
}

export const forgetTransfer = (sql: Sql, { hash, userId }: Transfer) =>
  sql.run("DELETE FROM transfers WHERE hash = ? AND user_id = ?", [hash, userId]);

export async function endTransfer(stores: Stores, transfer: Transfer): Promise<void> {
  await removePieces(stores, transfer);
  stores.store.write(({ sql }) => forgetTransfer(sql, transfer));
}

/** For a wipe, which cannot tell whose file a transfer is: any that makes no progress from here on is given up within minutes. */
export function shortenTransfers({ sql, now }: Transaction): void {
  sql.run("UPDATE transfers SET update_time = min(update_time, ?)", [now - KEEP_SECONDS + GRACE_SECONDS]);
}

/** Gives up on a transfer that has rested for a week, and says whether there was one. */
export async function pruneTransfer(stores: Stores): Promise<boolean> {
  const { sql, now } = stores.platform;
  const old = sql.get<Transfer>("SELECT hash, size, user_id AS userId FROM transfers WHERE update_time < ?", [
    now() / 1000 - KEEP_SECONDS,
  ]);
  if (old) await endTransfer(stores, old);
  return !!old;
}

const IDLE_TRANSFER_SECONDS = 60;

/** A transfer that has stopped, and that no attachment waits for, may be of a file that has since been encrypted. */
export async function endAbandonedTransfers(stores: Stores): Promise<void> {
  const { sql, now } = stores.platform;
  const abandoned = sql.all<Transfer>(
    `SELECT hash, size, user_id AS userId FROM transfers t
     WHERE update_time < ? AND NOT EXISTS (SELECT 1 FROM attachments WHERE hash = t.hash)`,
    [now() / 1000 - IDLE_TRANSFER_SECONDS],
  );
  for (const transfer of abandoned) await endTransfer(stores, transfer);
  if (stores.platform.server) stores.store.write(shortenTransfers);
}
