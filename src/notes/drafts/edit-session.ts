import { signal } from "@preact/signals";
import { ApiError, messageOf } from "../../../worker/contract/errors.ts";
import { idOf, randomId } from "../../../worker/contract/ids.ts";
import { verbatim } from "../../../worker/contract/message.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import type { ConflictInput } from "../../../worker/contract/sync.ts";
import { call, isApiError } from "../../api/client.ts";
import { createNote, getNote, patchNote, restoreNote } from "../../api/notes.ts";
import { isMine } from "../../api/session.ts";
import { type DraftCipher, draftCipher } from "../../api/shelf.ts";
import { needsKey } from "../../api/vault.ts";
import { t } from "../../locales/i18n.ts";
import { showToast } from "../../ui/toasts.ts";
import { claimDraft, type Draft, dropDraft, keepDraft, listDrafts, RECOVERY_WAIT } from "./drafts.ts";

const AUTOSAVE_DELAY = 500;

const openSessions = new Set<EditSession>();
/** Closed, with text that could be neither saved nor encrypted: its note was protected elsewhere, while locked here. */
const waitingSessions = new Set<EditSession>();

const askToStay = (event: Event) => waitingSessions.size > 0 && event.preventDefault();

/** One editor's work on one existing note: saves itself, and merges in what changed elsewhere. */
export class EditSession {
  readonly content = signal("");
  readonly status = signal<"unchanged" | "unsaved" | "saved">("unchanged");
  readonly error = signal("");
  readonly #id: string;
  readonly #edit: NonNullable<Draft["edit"]>;
  /** Unknown until the stored note has been compared with the base. */
  #etag: string | undefined;
  #timer: number | undefined;
  /** The saves that share it make one version in the history. */
  #burstId = randomId();
  #draftCipher: DraftCipher | undefined;
  #isLockedOut = false;
  #queue: Promise<unknown> = Promise.resolve();

  private constructor(
    { id, content, edit }: Required<Pick<Draft, "id" | "content" | "edit">>,
    private readonly claim: ReturnType<typeof claimDraft>,
  ) {
    this.#id = id;
    this.#edit = edit;
    this.content.value = content;
    if (edit.protected) this.#draftCipher = draftCipher.peek();
  }

  static open({ name, content, type, etag, protected: isProtected }: Note): EditSession {
    const id = randomId();
    const session = new EditSession(
      { id, content, edit: { name, base: content, type, protected: isProtected } },
      claimDraft(id),
    );
    session.#etag = etag;
    openSessions.add(session);
    return session;
  }

  /** Takes a note back to `content` from the text that it has in `changed`. What was written since is merged in. */
  static async revert(changed: Note, content: string): Promise<void> {
    const session = EditSession.open(changed);
    session.type(content);
    await session.close();
  }

  /** Stores what this tab's editors have typed into a note, or throws. */
  static async saveOpen(name: string): Promise<void> {
    for (const session of openSessions) {
      if (session.#edit.name === name && !(await session.save())) throw new Error(session.error.value);
    }
  }

  /** What cannot be stored stays a draft. */
  static async saveAll(): Promise<void> {
    await Promise.all([...openSessions].map((session) => session.save()));
  }

  /** Saves the edits whose saving failed, and those that closed or crashed tabs left unsaved. */
  static async recoverAll(): Promise<void> {
    for (const session of openSessions) if (session.error.peek()) await session.save();
    for (const session of [...waitingSessions]) {
      session.#keepDraft();
      await session.close();
    }
    const abandoned = (await listDrafts()).filter((draft) => draft.edit).reverse();
    for (const { id } of abandoned) {
      const release = await claimDraft(id, RECOVERY_WAIT);
      const draft = release && (await listDrafts()).find((candidate) => candidate.id === id);
      if (draft?.edit) await new EditSession({ ...draft, edit: draft.edit }, Promise.resolve(release)).close();
      else release?.();
    }
  }

  type(content: string): void {
    this.content.value = content;
    this.status.value = "unsaved";
    this.#keepDraft();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#save({ yieldsToTyping: true }), AUTOSAVE_DELAY);
  }

  /** Resolves to whether everything typed is now stored. */
  save(): Promise<boolean> {
    return this.#save({ yieldsToTyping: false });
  }

  /** For when the person leaves the page with the editor open: what they type on their return makes another version. */
  async pause(): Promise<void> {
    await this.save();
    this.#burstId = randomId();
  }

  /** Call when the stored note has changed. */
  notice({ etag, protected: isProtected }: Note): Promise<boolean> {
    if (isProtected) this.#protect();
    return this.#inTurn(async () => {
      // The given note may be older than this session's last save, so it is read again.
      if (etag !== this.#etag) await this.#absorb(await getNote(this.#edit.name));
    });
  }

  /** If saving fails, the draft stays, and is tried again at the next start or reconnection. */
  async close(): Promise<void> {
    const isSaved = await this.save();
    const isUnkept = !isSaved && this.#isInMemoryOnly() && this.content.value !== this.#edit.base;
    if (!isSaved) showToast({ message: this.#whyUnsaved(isUnkept), isError: isUnkept || !this.#isLockedOut });
    openSessions.delete(this);
    if (isUnkept) {
      waitingSessions.add(this);
      return window.addEventListener("beforeunload", askToStay);
    }
    waitingSessions.delete(this);
    (await this.claim)?.();
  }

  #whyUnsaved(isUnkept: boolean): string {
    if (isUnkept)
      return t(
        "The note that you were editing is locked. Unlock it before you close this tab, to save your last words.",
      );
    if (this.#isLockedOut) return t("An edit will be saved when you unlock your protected notes.");
    return t("An edit is kept as a draft, to be saved later. {cause}", { cause: this.error.value });
  }

  #save({ yieldsToTyping }: { yieldsToTyping: boolean }): Promise<boolean> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    return this.#inTurn(async () => {
      if (!this.#etag) await this.#catchUp();
      while (this.content.value !== this.#edit.base) {
        // A long note takes longer to save than a key to type, so chasing the keys would save it without end.
        if (yieldsToTyping && this.#timer !== undefined) return;
        await this.#send();
      }
      if (this.status.value === "unsaved") this.status.value = "saved";
      this.error.value = "";
      dropDraft(this.#id);
    });
  }

  async #send(): Promise<void> {
    const content = this.content.value;
    this.#edit.sent = content;
    this.#keepDraft();
    try {
      const stored = await patchNote(this.#edit.name, { content, etag: this.#etag }, this.#burstId);
      this.#edit.base = content;
      this.#edit.sent = undefined;
      if (stored.content === content) this.#etag = stored.etag;
      // A request that was repeated is answered with the note as it is by then, which may have a later edit.
      else await this.#absorb(stored);
    } catch (error) {
      if (isApiError(error, "conflict") || isApiError(error, "notFound")) return this.#catchUp();
      // The text may have been stored all the same, which the next save has to find out first.
      this.#etag = undefined;
      if (needsKey(error)) this.#protect();
      throw error;
    }
  }

  /** An edit outlives a deletion: the note is brought back from the trash, or made again. */
  async #catchUp(): Promise<void> {
    const { name, base, type } = this.#edit;
    const orElse = (next: () => Promise<Note>) => (error: unknown) => {
      if (isApiError(error, "notFound")) return next();
      throw error;
    };
    const stored = await getNote(name).catch(
      orElse(async () => {
        const note = await restoreNote(name).catch(
          orElse(() => createNote(idOf(name), { content: base, type, protected: this.#edit.protected })),
        );
        showToast({ message: t("This note had been deleted. Your edit has brought it back.") });
        return note;
      }),
    );
    await this.#absorb(stored);
  }

  async #absorb(stored: Note): Promise<void> {
    if (stored.protected) this.#protect();
    // Its empty text is no edit to merge with.
    if (stored.locked) throw new ApiError("precondition", verbatim(t("This note is locked.")), "VAULT_LOCKED");
    const base = stored.content === this.#edit.sent ? stored.content : this.#edit.base;
    if (stored.content !== base) {
      const { mergeContent } = await import("../../../worker/contract/drawing/merge.ts");
      const typed = this.content.value;
      const { text, overlapped, only } = mergeContent(base, typed, stored.content);
      const originals = { base, first: stored.content, second: typed };
      // One of the two is not in the merged text, so it must be in the history before the text changes.
      if (only) await this.#flag(originals);
      else if (overlapped) this.#flag(originals).catch(console.warn);
      if (only) showToast({ message: t("This note was also changed elsewhere. Both versions are in its history.") });
      else if (overlapped && !this.#showsFlag(stored))
        showToast({ message: t("This note was also changed elsewhere. Both versions are kept in it.") });
      if (this.content.value !== typed) return this.#absorb(stored);
      this.content.value = text;
    }
    Object.assign(this.#edit, { base: stored.content, sent: undefined, protected: stored.protected });
    this.#etag = stored.etag;
    if (this.content.value !== stored.content) this.#keepDraft();
  }

  /** Its author sees the flag on the card around the editor, unless that fills the screen. */
  #showsFlag(note: Note): boolean {
    const fillsScreen = note.type === "DRAWING" || !!document.querySelector(".editor.full-screen");
    return openSessions.has(this) && isMine(note) && !fillsScreen;
  }

  #flag(body: ConflictInput): Promise<unknown> {
    return call("POST memos/{id}/conflicts", { name: this.#edit.name, body });
  }

  /** The plain draft gives way to an encrypted one. */
  #protect(): void {
    if (this.#edit.protected) return;
    this.#edit.protected = true;
    this.#draftCipher = draftCipher.peek();
    if (this.content.value !== this.#edit.base) this.#keepDraft();
  }

  #isInMemoryOnly(): boolean {
    return !!this.#edit.protected && !this.#draftCipher && (openSessions.has(this) || waitingSessions.has(this));
  }

  #keepDraft(): void {
    this.#draftCipher = this.#edit.protected ? (draftCipher.peek() ?? this.#draftCipher) : undefined;
    // What a closed tab left has no other copy, so with no key it stays as it is.
    if (this.#isInMemoryOnly()) dropDraft(this.#id);
    else if (this.#draftCipher || !this.#edit.protected)
      keepDraft({ id: this.#id, content: this.content.value, edit: { ...this.#edit }, draftCipher: this.#draftCipher });
  }

  #inTurn(work: () => Promise<void>): Promise<boolean> {
    const done = this.#queue.then(work).then(
      () => true,
      (error) => {
        this.error.value = messageOf(error);
        this.#isLockedOut = needsKey(error);
        return false;
      },
    );
    this.#queue = done;
    return done;
  }
}
