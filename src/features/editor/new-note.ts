import { signal } from "@preact/signals";
import { messageOf } from "../../../worker/contract/errors.ts";
import { noteName, randomId } from "../../../worker/contract/ids.ts";
import { isApiError } from "../../api/client.ts";
import { createNote, getNote } from "../../api/notes.ts";
import { askToPersist } from "../settings/persistence.ts";
import { claimDraft, type Draft, dropDraft, keepDraft, listDrafts } from "./drafts.ts";

const OWN_DRAFT = "satchel:own-draft";
/** After a reload, the page before may hold its lock a moment longer. */
const RELOAD_WAIT = 1000;

interface Claim {
  /** The draft's id is also the id of the note it becomes, so it cannot be saved twice. */
  id: string;
  release: Promise<(() => void) | undefined>;
}

/** The note being written in the composer. It outlives the composer, which other screens hide. */
export class NewNote {
  readonly content = signal("");
  readonly error = signal("");
  #claim: Claim | undefined;

  type(content: string): void {
    this.content.value = content;
    this.#claim ??= freshClaim();
    sessionStorage.setItem(OWN_DRAFT, this.#claim.id);
    if (content) keepDraft({ id: this.#claim.id, content });
    else dropDraft(this.#claim.id);
  }

  /** Clears the composer at once. The draft stays until the note is stored, and comes back if it is not. */
  async save(): Promise<void> {
    const [content, claim] = [this.content.value, this.#claim];
    if (!content.trim() || !claim) return;
    this.#claim = undefined;
    this.content.value = this.error.value = "";
    try {
      await store(claim.id, content);
    } catch (error) {
      this.#putBack(claim, content);
      this.error.value = messageOf(error);
      return;
    }
    discard(claim);
    askToPersist();
    await this.restore();
  }

  /** Fills an empty composer with this tab's last draft, or else with one that a closed tab left. */
  async restore(): Promise<void> {
    const own = sessionStorage.getItem(OWN_DRAFT);
    const drafts = (await listDrafts()).filter((draft) => !draft.edit);
    for (const { id } of drafts.sort((a, b) => Number(b.id === own) - Number(a.id === own))) {
      const release = await claimDraft(id, id === own ? RELOAD_WAIT : 0);
      // Read again, because its last editor may have changed or saved it before letting go.
      const draft = release && (await listDrafts()).find((candidate) => candidate.id === id);
      if (draft && !this.content.value) return this.#adopt(draft, { id, release: Promise.resolve(release) });
      release?.();
    }
  }

  async #adopt({ id, content }: Draft, claim: Claim): Promise<void> {
    if (this.#claim) discard(this.#claim);
    this.#claim = claim;
    this.type(content);
    // The tab may have closed after the note was stored and before its draft was dropped.
    if ((await isStored(id, content)) && this.#claim === claim && this.content.value === content) {
      this.#claim = undefined;
      this.content.value = "";
      discard(claim);
      await this.restore();
    }
  }

  #putBack(claim: Claim, content: string): void {
    const [typedSince, laterClaim] = [this.content.value, this.#claim];
    this.#claim = claim;
    this.type(typedSince ? `${content}\n\n${typedSince}` : content);
    if (laterClaim) discard(laterClaim);
  }
}

export const newNote = new NewNote();

function freshClaim(): Claim {
  const id = randomId();
  return { id, release: claimDraft(id) };
}

function discard({ id, release }: Claim): void {
  dropDraft(id);
  release.then((letGo) => letGo?.());
}

async function store(id: string, content: string): Promise<void> {
  try {
    await createNote(id, { content });
  } catch (error) {
    if (!isApiError(error, "alreadyExists")) throw error;
    // An earlier try went through unheard. If the text has changed since, both versions are kept.
    if (!(await isStored(id, content))) await createNote(randomId(), { content });
  }
}

const isStored = (id: string, content: string) =>
  getNote(noteName(id)).then(
    (note) => note.content === content,
    () => false,
  );
