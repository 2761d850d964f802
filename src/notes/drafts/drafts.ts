import { del, promisifyRequest, values } from "idb-keyval";
import type { NotePatch } from "../../api/notes.ts";
import { type DraftCipher, draftCipher, ownTable, shelf } from "../../api/shelf.ts";

export type Extras = Pick<NotePatch, "title" | "createTime" | "location" | "attachments" | "visibility" | "protected">;

/**
 * Text that has been typed but is not in the database yet. Each editor has a draft of its own
 * and holds a Web Lock on it, so tabs never overwrite each other and a draft left by a closed or
 * crashed tab can be told from one that is in use.
 */
export interface Draft {
  id: string;
  content: string;
  time: number;
  /** What a new note has beside its text. */
  extras?: Extras;
  /** Set if the draft is of a comment: the name of the note that it is on. */
  commentOn?: string;
  /** Set if the draft is an edit of an existing note. */
  edit?: {
    name: string;
    /** The stored text that the edit began from. */
    base: string;
    /** Text that was sent, and may or may not have been stored. */
    sent?: string;
    protected?: boolean;
    /** For making the note again, if it has been erased. */
    type?: NotePatch["type"];
  };
  /** As it is stored, a protected note's draft has all but its id and time in here. */
  sealed?: string;
}

/** With a cipher, it must not be stored as it is. */
type Unwritten = Draft & { draftCipher?: DraftCipher };

const keyOf = (id: string) => `satchel${shelf.suffix}:draft:${id}`;
/** Copying a long draft takes the page milliseconds, so it is written less often: every 2 s for a megabyte. */
const CHARACTERS_PER_MILLISECOND = 500;
const store = ownTable("satchel-drafts", "drafts");

/** Per draft, the newest value that is not stored yet; `undefined` stands for removal. */
const unwritten = new Map<string, Unwritten | undefined>();
let writing: Promise<void> | undefined;
let isUrgent = false;
let endRest = () => {};

export const keepDraft = (draft: Omit<Unwritten, "time">) => enqueue(draft.id, { ...draft, time: Date.now() });
export const dropDraft = (id: string) => enqueue(id, undefined);

export async function flushDrafts(): Promise<void> {
  isUrgent = !!writing;
  endRest();
  await writing;
}

/** Newest first. Those of protected notes are left out while they are locked. */
export async function listDrafts(): Promise<Draft[]> {
  await flushDrafts();
  const stored = await values<Draft>(store).catch(() => []);
  const spareKeys = Object.keys(shelf.spare()).filter((key) => key.startsWith(keyOf("")));
  const spares: Draft[] = spareKeys.map((key) => JSON.parse(shelf.spare().getItem(key) ?? ""));
  const oldestFirst = [...stored, ...spares].sort((a, b) => a.time - b.time);
  const newest = new Map(oldestFirst.map((draft) => [draft.id, draft])).values();
  const opened = await Promise.all(
    [...newest].map((draft) => (draft.sealed ? draftCipher.value?.open<Draft>(draft.sealed) : draft)),
  );
  return opened.filter((draft) => !!draft).sort((a, b) => b.time - a.time);
}

/** Another tab may still be closing the page that wrote a draft. */
export const RECOVERY_WAIT = 1000;

/** Resolves to a function that lets the draft go, or to nothing if another editor keeps it for `wait` ms. */
export function claimDraft(id: string, wait = 0): Promise<(() => void) | undefined> {
  return new Promise((resolve) => {
    shelf
      .lock(keyOf(id), wait, async (isHeld) => {
        if (!isHeld) return resolve(undefined);
        await new Promise<void>((release) => {
          resolve(() => {
            flushDrafts().then(release);
          });
        });
      })
      .catch(() => resolve(undefined));
  });
}

function enqueue(id: string, draft: Unwritten | undefined): void {
  unwritten.set(id, draft);
  writing ??= writeAll();
}

async function writeAll(): Promise<void> {
  for (let next = unwritten.entries().next(); !next.done; next = unwritten.entries().next()) {
    const [id, first] = next.value;
    await rest(Math.floor((first?.content.length ?? 0) / CHARACTERS_PER_MILLISECOND));
    const draft = unwritten.get(id);
    try {
      if (draft?.draftCipher) {
        const sealed = await draft.draftCipher.encrypt({ ...draft, draftCipher: undefined });
        if (unwritten.get(id) === draft) unwritten.set(id, { id, content: "", time: draft.time, sealed });
        continue;
      }
      await (draft ? put(draft) : del(id, store));
      if (unwritten.get(id) === draft) shelf.spare().removeItem(keyOf(id));
    } catch {
      writeSpare(id, unwritten.get(id));
    }
    if (unwritten.get(id) === draft) unwritten.delete(id);
  }
  writing = undefined;
  isUrgent = false;
}

function rest(duration: number): Promise<void> | undefined {
  if (duration === 0 || isUrgent || document.hidden) return undefined;
  return new Promise((resolve) => {
    endRest = resolve;
    setTimeout(resolve, duration);
  });
}

const put = (draft: Draft) =>
  store("readwrite", (drafts) => {
    drafts.put(draft, draft.id);
    drafts.transaction.commit();
    return promisifyRequest(drafts.transaction);
  });

/** Web storage is synchronous and has a quota of its own, so it serves when the page is closing or storage is full. */
function writeSpare(id: string, draft: Unwritten | undefined): void {
  if (draft?.draftCipher) return;
  try {
    if (draft) shelf.spare().setItem(keyOf(id), JSON.stringify(draft));
    else shelf.spare().removeItem(keyOf(id));
  } catch {
    // The text is still in its editor, and saving it will report that storage is full.
  }
}

document.addEventListener("visibilitychange", flushDrafts);

window.addEventListener("pagehide", () => {
  for (const [id, draft] of unwritten) writeSpare(id, draft);
});
