import { signal } from "@preact/signals";
import { del, set } from "idb-keyval";
import type { Attachment } from "../../../worker/contract/attachments.ts";
import { messageOf } from "../../../worker/contract/errors.ts";
import { assertFileFits, storableName } from "../../../worker/contract/files.ts";
import { attachmentName, idOf, randomId } from "../../../worker/contract/ids.ts";
import { call, isApiError } from "../../api/client.ts";
import { draftCipher, ownTable } from "../../api/shelf.ts";
import { showError } from "../../ui/toasts.ts";
import { claimDraft } from "./drafts.ts";

/** A smaller file is also kept in IndexedDB until it is stored: a photo or a recording may exist nowhere else. */
const KEEP_BYTES = 64 * 1024 * 1024;
const PROGRESS_INTERVAL = 250;

export interface Upload {
  /** As it will be once it is stored. */
  attachment: Attachment;
  file: Blob;
  /** From 0 to 1; unknown until the file has reached the worker. */
  progress?: number;
  error?: string;
}

/** For a protected note, the file is encrypted, and `sealed` stands for the attachment. */
export interface KeptUpload {
  attachment?: Attachment;
  sealed?: string;
  file?: Blob;
}

/** Each upload under way, with its file if that could be kept. */
export const outbox = ownTable("satchel-uploads", "files");
const running = new Map<string, Promise<void>>();

/** Uploads that are under way or have failed. */
export const uploads = signal<Upload[]>([]);

export const isUploading = (name: string) => uploads.value.some(({ attachment }) => attachment.name === name);

/** Where a file goes: to the note named `memo`, or to a draft. */
export type Destination = Pick<Attachment, "memo" | "protected">;

/** Starts storing files. A file that is too large is reported and left out. */
export function startUploads(files: File[], destination: Destination): Attachment[] {
  return files.flatMap((file) => {
    try {
      assertFileFits(file.name, file.size);
    } catch (error) {
      showError(error);
      return [];
    }
    const attachment: Attachment = {
      name: attachmentName(randomId()),
      filename: storableName(file.name),
      type: file.type,
      size: String(file.size),
      ...destination,
      createTime: new Date().toISOString(),
      content: "",
      externalLink: "",
    };
    const claim = claimDraft(attachment.name);
    const keep = async (file?: Blob) =>
      set(attachment.name, attachment.protected ? await encryptUpload(attachment, file) : { attachment, file }, outbox);
    const kept = keep(file.size <= KEEP_BYTES ? file : undefined)
      .catch(() => keep())
      .catch(() => {});
    send({ attachment, file }, Promise.all([claim, kept])).then(async () => (await claim)?.());
    return attachment;
  });
}

async function encryptUpload(attachment: Attachment, file?: Blob): Promise<KeptUpload> {
  const { value } = draftCipher;
  return { sealed: await value?.encrypt(attachment), file: file && (await value?.encryptFile(file)) };
}

/** @throws Error if one of them could not be stored. */
export async function uploadsDone(attachments: Attachment[]): Promise<void> {
  await Promise.all(attachments.map(({ name }) => running.get(name)));
  const failed = uploads.value.find(
    (upload) => upload.error && attachments.some(({ name }) => name === upload.attachment.name),
  );
  if (failed) throw new Error(`${failed.attachment.filename}: ${failed.error}`);
}

export function forgetUpload(name: string): void {
  uploads.value = uploads.value.filter(({ attachment }) => attachment.name !== name);
  del(name, outbox).catch(() => {});
}

export function send({ attachment, file }: Upload, ready?: Promise<unknown>): Promise<void> {
  const { name, filename, memo } = attachment;
  const update = (change: Partial<Upload>) => {
    uploads.value = uploads.value.map((upload) =>
      upload.attachment.name === name ? { ...upload, ...change } : upload,
    );
  };
  const post = (memo?: string) =>
    call("POST attachments:upload", {
      query: { attachmentId: idOf(name), filename, memo, protected: attachment.protected },
      body: file,
    });
  const timer = setInterval(async () => {
    const reported = await call("GET attachments/{id}/progress", { name }).catch(() => undefined);
    if (reported?.total) update({ progress: reported.done / reported.total });
  }, PROGRESS_INTERVAL);

  async function store(): Promise<void> {
    await ready;
    // If its note was deleted meanwhile, the file is kept all the same, among the unused ones.
    await post(memo).catch((error) => (isApiError(error, "notFound") ? post() : Promise.reject(error)));
  }

  uploads.value = [...uploads.value.filter((upload) => upload.attachment.name !== name), { attachment, file }];
  const finished = store()
    .catch((error) => (isApiError(error, "alreadyExists") ? undefined : Promise.reject(error)))
    .then(
      () => forgetUpload(name),
      (error) => update({ error: messageOf(error) }),
    )
    .finally(() => {
      clearInterval(timer);
      running.delete(name);
    });
  running.set(name, finished);
  return finished;
}
