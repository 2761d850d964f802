import { signal } from "@preact/signals";
import type { Attachment } from "../../../worker/contract/attachments.ts";
import { messageOf } from "../../../worker/contract/errors.ts";
import { noteName, randomId } from "../../../worker/contract/ids.ts";
import type { Visibility } from "../../../worker/contract/notes.ts";
import { isApiError } from "../../api/client.ts";
import { createComment, createNote, getNote } from "../../api/notes.ts";
import { askToPersist } from "../../api/persistence.ts";
import { hasOthers } from "../../api/session.ts";
import { type DraftCipher, draftCipher } from "../../api/shelf.ts";
import { t } from "../../locales/i18n.ts";
import { preferences } from "../../ui/preferences.ts";
import { offerUndo } from "../../ui/toasts.ts";
import { withInlineAgain, withoutInline } from "../model/inline.ts";
import { findErased } from "./draft-files.ts";
import { claimDraft, type Draft, dropDraft, type Extras, keepDraft, listDrafts } from "./drafts.ts";
import { startUploads, uploads, uploadsDone } from "./uploads.ts";

const OWN_DRAFT = "satchel:own-draft";
/** After a reload, the page before may hold its lock a moment longer. */
const RELOAD_WAIT = 1000;

interface Claim {
  /** The draft's id is also the id of the note it becomes, so it cannot be saved twice. */
  id: string;
  release: Promise<(() => void) | undefined>;
  draftCipher?: DraftCipher;
}

/** The note or comment being written in a composer. It outlives the composer, which other screens hide. */
export class NewNote {
  readonly content = signal("");
  readonly extras = signal<Extras>({});
  readonly error = signal("");
  /** Saving was asked for, and waits for an upload. */
  readonly waiting = signal(false);
  /** Of the note that a comment is on, as its writer sees it. */
  topicVisibility: Visibility | undefined;
  #claim: Claim | undefined;

  constructor(readonly commentOn?: string) {}

  /** Where nobody else can read, there is no choice to see, so a note is private. */
  visibility(): Visibility {
    if (this.extras.value.protected) return "PRIVATE";
    if (this.topicVisibility) return this.topicVisibility;
    return this.extras.value.visibility ?? ((hasOthers() && preferences.value.memoVisibility) || "PRIVATE");
  }

  isEmpty(): boolean {
    return !/\S/.test(this.content.value) && !this.extras.value.title && this.#attachments().length === 0;
  }

  type(content: string): void {
    this.content.value = content;
    this.#claim ??= freshClaim();
    sessionStorage.setItem(OWN_DRAFT, this.#claim.id);
    const claim = this.#claim;
    const extras = this.extras.value;
    claim.draftCipher = extras.protected ? (draftCipher.value ?? claim.draftCipher) : undefined;
    if (!content && this.isEmpty()) dropDraft(claim.id);
    else if (claim.draftCipher || !extras.protected)
      keepDraft({ id: claim.id, content, extras, commentOn: this.commentOn, draftCipher: claim.draftCipher });
    // Text can come back after the lock, as from a save that failed.
    if (!draftCipher.value) this.putAway();
  }

  /** Takes a protected note off the screen. Its draft stays, for `restore` to find after unlocking. */
  putAway(): void {
    if (!this.extras.value.protected) return;
    this.#claim?.release.then((letGo) => letGo?.());
    this.#clear();
  }

  amend(change: Extras): void {
    this.extras.value = { ...this.extras.value, ...change };
    this.type(this.content.value);
  }

  attach(files: File[]): Attachment[] {
    const added = startUploads(files, { protected: this.extras.value.protected });
    this.amend({ attachments: [...this.#attachments(), ...added] });
    return added;
  }

  /** The file stays among the unused ones. */
  detach(attachment: Attachment): void {
    const before = this.content.value;
    this.content.value = withoutInline(before, attachment);
    this.amend({ attachments: this.#attachments().filter(({ name }) => name !== attachment.name) });
    offerUndo(t("File removed"), () => {
      this.content.value = withInlineAgain(this.content.value, before, attachment);
      this.amend({ attachments: [...this.#attachments(), attachment] });
    });
  }

  /** Clears the composer as soon as its files are stored. The draft stays until the note is, and comes back if it is not. */
  async save(tag?: string): Promise<void> {
    if (this.waiting.value || (uploads.value.length > 0 && !(await this.#filesStored()))) return;
    const typed = this.content.value;
    const extras = this.extras.value;
    const claim = this.#claim;
    if (this.isEmpty() || !claim) return;
    const visibility = this.visibility();
    this.#clear();
    // Someone who writes one secret after another must not slip into plain text.
    if (extras.protected) this.extras.value = { protected: true };
    try {
      const content = tag ? (await import("../../../worker/contract/markdown/edit-tags.ts")).addTag(typed, tag) : typed;
      await store(claim.id, { ...extras, content, visibility }, this.commentOn);
    } catch (error) {
      this.#putBack(claim, typed, extras);
      const erased = isApiError(error, "notFound") ? await findErased(extras.attachments ?? []) : undefined;
      this.error.value = erased
        ? t("The file “{filename}” has been erased. Remove it from this note, and save again.", {
            filename: erased.filename,
          })
        : messageOf(error);
      return;
    }
    discard(claim);
    askToPersist();
    await this.restore();
  }

  /** Fills an empty composer with this tab's last draft, or else with one that a closed tab left. */
  async restore(): Promise<void> {
    const own = sessionStorage.getItem(OWN_DRAFT);
    const drafts = (await listDrafts()).filter((draft) => !draft.edit && draft.commentOn === this.commentOn);
    for (const { id } of drafts.sort((a, b) => Number(b.id === own) - Number(a.id === own))) {
      const release = await claimDraft(id, id === own ? RELOAD_WAIT : 0);
      // Read again, because its last editor may have changed or saved it before letting go.
      const draft = release && (await listDrafts()).find((candidate) => candidate.id === id);
      if (draft && !this.content.value && this.isEmpty())
        return this.#adopt(draft, { id, release: Promise.resolve(release) });
      release?.();
    }
  }

  #attachments(): Attachment[] {
    return this.extras.value.attachments ?? [];
  }

  async #filesStored(): Promise<boolean> {
    this.waiting.value = true;
    try {
      let awaited: Attachment[] | undefined;
      do {
        awaited = this.extras.value.attachments;
        await uploadsDone(awaited ?? []);
      } while (awaited !== this.extras.value.attachments);
      return true;
    } catch (error) {
      this.error.value = messageOf(error);
      return false;
    } finally {
      this.waiting.value = false;
    }
  }

  #clear(): void {
    this.#claim = undefined;
    sessionStorage.removeItem(OWN_DRAFT);
    this.content.value = this.error.value = "";
    this.extras.value = {};
  }

  async #adopt({ id, content, extras = {} }: Draft, claim: Claim): Promise<void> {
    if (this.#claim) discard(this.#claim);
    this.#claim = claim;
    this.extras.value = extras;
    this.type(content);
    // The tab may have closed after the note was stored and before its draft was dropped.
    if ((await isStored(id, content)) && this.#claim === claim && this.content.value === content) {
      this.#clear();
      discard(claim);
      await this.restore();
    }
  }

  #putBack(claim: Claim, content: string, extras: Extras): void {
    const typedSince = this.content.value;
    const laterClaim = this.#claim;
    this.#claim = claim;
    this.extras.value = {
      ...extras,
      ...this.extras.value,
      protected: extras.protected || this.extras.value.protected,
      attachments: [...(extras.attachments ?? []), ...this.#attachments()],
    };
    this.type(typedSince ? `${content}\n\n${typedSince}` : content);
    if (laterClaim) discard(laterClaim);
  }
}

export const newNote = new NewNote();

/** By the note's name, so that leaving its page and coming back finds the comment as it was. */
export const commentDrafts = new Map<string, NewNote>();

function freshClaim(): Claim {
  const id = randomId();
  return { id, release: claimDraft(id) };
}

function discard({ id, release }: Claim): void {
  dropDraft(id);
  release.then((letGo) => letGo?.());
}

async function store(id: string, fields: Extras & { content: string }, commentOn?: string): Promise<void> {
  const create = (id: string) => (commentOn ? createComment(commentOn, id, fields) : createNote(id, fields));
  try {
    await create(id);
  } catch (error) {
    if (!isApiError(error, "alreadyExists")) throw error;
    // An earlier try went through unheard. If the text has changed since, both versions are kept.
    if (!(await isStored(id, fields.content))) await create(randomId());
  }
}

const isStored = (id: string, content: string) =>
  getNote(noteName(id)).then(
    (note) => note.content === content,
    () => false,
  );
