import { randomUUID } from "node:crypto";
import { mkdirSync, rmSync } from "node:fs";
import { mkdir, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { storageFull } from "../../worker/contract/errors.ts";
import type { FileStore, Platform, Spooled } from "../../worker/core/kernel/platform/platform.ts";
import { hasCode, syncDirectory, writeChunks } from "../disk/durable.ts";
import { FILES_FOLDER, TEMPORARY_FOLDER } from "../disk/names.ts";
import { roomForFiles } from "../disk/room.ts";
import { fileBlob } from "./range-blob.ts";

export interface Disk extends Pick<Platform, "spool" | "hasRoomFor"> {
  files: FileStore;
  /** Writes to a temporary file. */
  stage(chunks: AsyncIterable<Uint8Array>): Promise<Spooled>;
}

export const filePath = (directory: string, name: string) => join(directory, FILES_FOLDER, name.slice(0, 2), name);

/** The data directory's files, in folders named by their first two characters. */
export function openDisk(directory: string): Disk {
  const root = join(directory, FILES_FOLDER);
  const temporary = join(directory, TEMPORARY_FOLDER);
  rmSync(temporary, { recursive: true, force: true });
  for (const folder of [root, temporary]) mkdirSync(folder, { recursive: true, mode: 0o700 });
  const pathOf = (name: string) => filePath(directory, name);

  const hasRoomFor = (bytes: number) => roomForFiles(directory) > bytes;

  function ensureRoom(bytes: number): void {
    if (!hasRoomFor(bytes)) throw storageFull();
  }

  /** Asks for each chunk, because many small files, or many uploads at once, add up. */
  async function* whileRoom(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      ensureRoom(chunk.length);
      yield chunk;
    }
  }

  async function stage(chunks: AsyncIterable<Uint8Array>): Promise<Spooled> {
    const path = join(temporary, randomUUID());
    const size = await writeChunks(path, whileRoom(chunks), { flush: false });
    return { content: fileBlob(path, size), discard: () => rm(path, { force: true }) };
  }

  return {
    stage,
    hasRoomFor: async (bytes) => hasRoomFor(bytes),
    async spool(request, maxBytes) {
      const declared = Number(request.headers.get("Content-Length"));
      if (declared > maxBytes) return undefined;
      ensureRoom(declared);
      const spooled = await stage(upTo(request, maxBytes + 1));
      if (spooled.content.size <= maxBytes) return spooled;
      await spooled.discard();
      return undefined;
    },
    files: {
      read: (name) =>
        stat(pathOf(name)).then(
          ({ size }) => fileBlob(pathOf(name), size),
          (error) => (hasCode(error, "ENOENT") ? undefined : Promise.reject(error)),
        ),
      async write(name, chunks) {
        const staged = join(temporary, randomUUID());
        const path = pathOf(name);
        await writeChunks(staged, whileRoom(chunks));
        if (await mkdir(dirname(path), { recursive: true })) syncDirectory(root);
        await rename(staged, path);
        syncDirectory(dirname(path));
      },
      remove: (name) => rm(pathOf(name), { force: true }),
    },
  };
}

/** Stops without cancelling, so that the refusal can still be sent. */
async function* upTo({ body }: Request | Response, limit: number): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of body?.values({ preventCancel: true }) ?? []) {
    yield chunk;
    size += chunk.length;
    if (size >= limit) return;
  }
}
