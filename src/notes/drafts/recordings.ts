import { get, keys, promisifyRequest, set } from "idb-keyval";
import type { Attachment } from "../../../worker/contract/attachments.ts";
import { randomId } from "../../../worker/contract/ids.ts";
import { draftCipher, ownTable } from "../../api/shelf.ts";
import { t } from "../../locales/i18n.ts";
import { showToast } from "../../ui/toasts.ts";
import { datedFile } from "./dated-file.ts";
import { claimDraft } from "./drafts.ts";
import { RESUME_WAIT } from "./resume-uploads.ts";
import { isUploading, send, startUploads, uploads } from "./uploads.ts";
import { withDuration } from "./webm-duration.ts";

const CHUNK_INTERVAL = 1000;

export type Attach = (files: File[], isProtected?: boolean) => Attachment[];

/** Stored under its id, and its chunks under `[id, index]`. Its tab holds a Web Lock on the id. */
interface Recording {
  id: string;
  time: number;
  /** The stored note that it is for. Without one, it is for the composer. */
  noteName?: string;
  /** Its chunks are encrypted. */
  isProtected?: boolean;
  /** Set once it has been attached, so that it is never attached twice. */
  attachment?: Attachment;
}

interface Chunk {
  data: Blob;
  /** Milliseconds from the start of the recording. */
  end: number;
}

const store = ownTable("satchel-recordings", "recordings");
const chunksOf = (id: string) => IDBKeyRange.bound([id, 0], [id, Infinity]);

/** Records `stream`, with a copy in IndexedDB until its file is stored. Returns a way to stop. */
export function record(
  stream: MediaStream,
  attach: Attach,
  target: Pick<Recording, "noteName" | "isProtected">,
): (wanted: boolean) => void {
  const recording: Recording = { id: randomId(), time: Date.now(), ...target };
  const key = draftCipher.peek();
  const storable = async (data: Blob) => (target.isProtected ? (key?.encryptFile(data) ?? Promise.reject()) : data);
  const claim = claimDraft(recording.id);
  // Only a file that is written in one piece gets an index to seek by, so the copy has a recorder of its own.
  const whole = new MediaRecorder(stream);
  const copy = new MediaRecorder(stream);
  const finished = new Promise<Blob>((resolve) => whole.addEventListener("dataavailable", ({ data }) => resolve(data)));
  const started = performance.now();
  let index = 0;
  let written = claim.then(() => set(recording.id, recording, store));
  written.catch(warnOfNoCopy);

  // One after the other, and none after a failure: what follows a gap could not be played.
  copy.ondataavailable = ({ data }) => {
    const end = performance.now() - started;
    written = written.then(() =>
      storable(data)
        .then((data) => set([recording.id, index++], { data, end } satisfies Chunk, store))
        .catch((error) => {
          warnOfNoCopy();
          throw error;
        }),
    );
    written.catch(() => {});
  };
  whole.start();
  copy.start(CHUNK_INTERVAL);

  return async (wanted) => {
    // The lock has cut it off, so its copy is all that stays, to be attached after unlocking.
    const isLockedOut = wanted && target.isProtected && !draftCipher.peek();
    if (!isLockedOut) copy.ondataavailable = null;
    copy.stop();
    whole.stop();
    const data = await finished;
    const [attachment] = wanted && !isLockedOut && data.size > 0 ? attach([voiceFile(recording, data)]) : [];
    await written.catch(() => {});
    if (!isLockedOut) await dropOnceStored({ ...recording, attachment });
    (await claim)?.();
  };
}

/** Attaches what closed or crashed tabs were recording: to its note, or else by `attachToDraft`. */
export async function recoverRecordings(attachToDraft: Attach): Promise<void> {
  for (const id of await keys(store).catch(() => [])) {
    if (typeof id !== "string") continue;
    const release = await claimDraft(id, RESUME_WAIT);
    const recording = release && (await get<Recording>(id, store));
    const chunks = recording && (await readChunks(recording));
    if (recording && chunks)
      dropOnceStored({ ...recording, attachment: await recover(recording, chunks, attachToDraft) }).then(release);
    else release?.();
  }
}

/** Gives nothing while they are locked. */
async function readChunks({ id, isProtected }: Recording): Promise<Chunk[] | undefined> {
  const chunks = await store("readonly", (all) => promisifyRequest<Chunk[]>(all.getAll(chunksOf(id))));
  if (!isProtected) return chunks;
  const opened = await Promise.all(
    chunks.map(async ({ data, end }) => ({ data: await draftCipher.peek()?.openFile(data), end })),
  );
  return draftCipher.peek() && opened.every((chunk): chunk is Chunk => !!chunk.data) ? opened : undefined;
}

async function recover(recording: Recording, chunks: Chunk[], attachToDraft: Attach): Promise<Attachment | undefined> {
  const { noteName, isProtected, attachment } = recording;
  const parts = chunks.map(({ data }) => data).filter(({ size }) => size > 0);
  if (parts.length === 0) return undefined;
  const content = await withDuration(new Blob(parts, { type: parts[0]?.type }), chunks.at(-1)?.end ?? 0);
  const file = voiceFile(recording, content);
  if (attachment) {
    // Where the finished file was kept too, it has been sent by now, and this changes nothing.
    if (!isUploading(attachment.name)) send({ attachment, file });
    return attachment;
  }
  const [added] = noteName
    ? startUploads([file], { memo: noteName, protected: isProtected })
    : attachToDraft([file], isProtected);
  const message = noteName
    ? t("A recording was cut off. What was said until then is attached to its note.")
    : t("A recording was cut off. What was said until then is attached to your draft.");
  showToast({ message, stays: true });
  return added;
}

/** An upload that fails keeps the copy, until it is tried again or removed. */
async function dropOnceStored(recording: Recording): Promise<void> {
  const { id, attachment } = recording;
  if (attachment) {
    await set(id, recording, store).catch(() => {});
    let unsubscribe = () => {};
    await new Promise<void>((resolve) => {
      unsubscribe = uploads.subscribe(() => {
        if (!isUploading(attachment.name)) resolve();
      });
    });
    unsubscribe();
  }
  await store("readwrite", (all) => {
    all.delete(chunksOf(id));
    all.delete(id);
    return promisifyRequest(all.transaction);
  }).catch(() => {});
}

function voiceFile({ time }: Recording, data: Blob): File {
  const extension = data.type.includes("mp4") ? "m4a" : data.type.includes("ogg") ? "ogg" : "webm";
  return datedFile(t("Voice note"), extension, data, new Date(time));
}

const warnOfNoCopy = () =>
  showToast({ message: t("No copy of this recording can be kept. Stop it before you close the tab."), isError: true });
