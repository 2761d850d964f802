import { ApiError } from "../../../../contract/errors.ts";
import { type Message, message } from "../../../../contract/message.ts";
import { encodeMessage } from "../../../../contract/stored-message.ts";
import type { Key } from "../../../kernel/entities/record.ts";
import { attachmentWithFile, markFetched } from "../../../model/files/remote-files.ts";
import { findPending } from "../../../model/replica/pending.ts";
import { payloadOf } from "../kinds.ts";
import { forgetTransfer, receivedOf, takePiece } from "../pieces.ts";
import { PIECE_BYTES } from "../protocol.ts";
import { readState } from "../versions.ts";
import { type Carrier, isMessageTooLarge } from "./carrier.ts";
import type { Replica } from "./replica.ts";

type FileChannel = Replica & { carrier: Carrier };

export const nextUpload = ({ platform }: FileChannel) =>
  platform.sql.get<Key>("SELECT kind, uid AS id FROM pending WHERE hold = 'FILE' ORDER BY pending.id LIMIT 1");

/** Sends the bytes that a record waits for, from where the server has got to, and then lets the record go. */
export async function upload(channel: FileChannel, key: Key): Promise<void> {
  const { platform, store, files } = channel;
  const { file } = payloadOf(key, readState(platform.sql, key));
  const release = (refusal?: Message) =>
    store.write(({ sql }) =>
      sql.run("UPDATE pending SET hold = ?, reason = ? WHERE kind = ? AND uid = ? AND hold = 'FILE'", [
        refusal ? "REFUSED" : null,
        refusal ? encodeMessage(refusal) : "",
        key.kind,
        key.id,
      ]),
    );
  if (!file) return release();
  const { hash, size } = file;
  const content = await platform.files.read(hash);
  if (content?.size !== size)
    return release(message("sync.file-nowhere", "Its file is neither on this device nor on the server."));
  // It may be erased, or its note protected, between two pieces.
  const isWanted = () => findPending(platform.sql, key)?.hold === "FILE";
  try {
    if (await sendFile(channel, hash, content, isWanted)) release();
  } catch (error) {
    if (!isAboutTheFile(error)) throw error;
    const { fault } = await files.inspect(hash);
    release(
      fault === "ALTERED"
        ? message("sync.file-damaged-here", "Its file is damaged on this device. Upload the original again.")
        : error.info,
    );
  }
}

/** Goes on from where the server has got to, for as long as `isWanted`. Says whether all of it has arrived. */
export async function sendFile(
  { carrier }: FileChannel,
  hash: string,
  content: Blob,
  isWanted: () => boolean,
): Promise<boolean> {
  const { size } = content;
  // For a long file, an empty piece that is out of turn asks how much is there.
  let offset = size > PIECE_BYTES ? size : 0;
  do {
    if (!isWanted()) return false;
    const piece = await content.slice(offset, offset + PIECE_BYTES).arrayBuffer();
    offset = await carrier.sendPiece({ hash, size }, offset, piece);
  } while (offset < size);
  return true;
}

/** It is no reason to stop moving the others. */
export const isAboutTheFile = (error: unknown): error is ApiError =>
  isMessageTooLarge(error) || (error instanceof ApiError && !error.reason && error.kind !== "unauthenticated");

/** Fetches a file that is not here whole, from where the last try got to. */
export async function download(channel: FileChannel, hash: string): Promise<void> {
  const { platform, store, files, carrier, userId } = channel;
  const { sql } = platform;
  const holder = attachmentWithFile(sql, hash);
  if (!holder) return;
  const transfer = { hash, size: holder.size, userId };
  let isHere = await files.isWhole(hash);
  while (!isHere) {
    if (receivedOf(sql, transfer) === holder.size) store.write(() => forgetTransfer(sql, transfer));
    const piece = await carrier.fetchPiece(holder.uid, receivedOf(sql, transfer) ?? 0);
    isHere = (await takePiece(channel, transfer, piece, holder.authorId === userId)) === holder.size;
  }
  store.write(
    (transaction) => {
      markFetched(transaction, hash);
      forgetTransfer(sql, transfer);
    },
    { isSync: true },
  );
}
