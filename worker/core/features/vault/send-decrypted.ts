import { THUMBNAIL_SIZE } from "../../../contract/limits.ts";
import type { Call } from "../../kernel/http/route.ts";
import { type FileInfo, planReply, sendFile, streamOf } from "../../kernel/http/send-file.ts";
import { decryptFile, secretOf } from "../../model/content/encrypted-file.ts";
import { locked } from "../../model/content/errors.ts";
import type { Unlocked } from "../../model/content/unlocked.ts";
import type { AttachmentRow } from "../../model/files/rows.ts";
import { vaultOf } from "./vault.ts";

/** Making a thumbnail needs the whole image in memory. */
const LARGEST_IMAGE = 64 * 1024 * 1024;
const KEPT_THUMBNAILS = 300;

/** Answers with a protected file, decrypted as it is read. */
export async function sendDecrypted(
  call: Call<"">,
  row: AttachmentRow,
  readStored: () => Promise<Blob>,
  wanted: { thumbnail: boolean; download?: boolean },
): Promise<Response> {
  const { actor, request } = call;
  const { hash } = row;
  const secret = secretOf(call.sql, row);
  const stored = await readStored();
  const unlocked = vaultOf(call).unlockedFor(actor.id);
  if (!unlocked) throw locked();
  const plain = decryptFile(stored, secret);
  const file: FileInfo = {
    filename: secret.filename,
    type: secret.type,
    etag: hash,
    download: wanted.download,
    isSecret: true,
  };
  const thumbnail = wanted.thumbnail && plain.size <= LARGEST_IMAGE && (await thumbnailOf(unlocked, hash, plain.read));
  if (thumbnail) return sendFile(request, thumbnail, { ...file, type: "image/jpeg", etag: `${hash}-thumbnail` });

  const reply = planReply(request, plain.size, file);
  if (reply instanceof Response) return reply;
  const chunks = plain.read(reply.start, reply.end);
  // Damage at the start is told as an error. Later on, all that can be done is to break the download off.
  const first = await chunks.next();
  async function* body() {
    for (let chunk = first; !chunk.done; chunk = await chunks.next()) {
      if (unlocked?.isOver) throw locked();
      yield chunk.value;
    }
  }
  return new Response(streamOf(body()), reply.init);
}

/** One at a time, because a decoded photo takes tens of megabytes. */
function thumbnailOf(
  { thumbnails, platform }: Unlocked,
  hash: string,
  read: () => AsyncIterable<Uint8Array<ArrayBuffer>>,
) {
  const made =
    thumbnails.get(hash) ??
    Promise.allSettled(thumbnails.values()).then(async () => {
      const chunks = [];
      for await (const chunk of read()) chunks.push(chunk);
      return platform.thumbnail(new Blob(chunks), THUMBNAIL_SIZE);
    });
  thumbnails.set(hash, made);
  for (const oldest of thumbnails.keys()) if (thumbnails.size > KEPT_THUMBNAILS) thumbnails.delete(oldest);
  return made;
}
