import { ApiError } from "../../../contract/errors.ts";
import { isTagName, isWithin, tagKey } from "../../../contract/markdown/tags.ts";
import { message } from "../../../contract/message.ts";
import type { Actor } from "../../kernel/actor.ts";
import { insertJob, type JobContext, type JobKind } from "../../kernel/jobs/jobs.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import type { ParseAhead } from "../../kernel/text/ahead.ts";
import { storedOf } from "../../model/content/access.ts";
import { taggedNotes, tagsBeside } from "../../model/derived/tagged.ts";
import { editAhead } from "../../model/notes/edit-ahead.ts";
import { addJobNotes, eachJobNote, idList, type JobNote } from "../../model/notes/job-notes.ts";
import { readBody } from "../../model/notes/rows.ts";
import { TEXT_EDITS } from "../../model/notes/text-edits.ts";
import { readTagStyles, writeSetting } from "../../model/users/user-settings.ts";
import { rewriteNote } from "../../model/write/rewrite.ts";
import { isSavedSearch } from "../views/saved-searches.ts";
import { followBack, renameInSavedSearch, startFollowing } from "./follow.ts";
import { type FilterRenamer, loadFilterRenamer, type Rename } from "./rename-in-searches.ts";
import { type Retag, undoInSearch } from "./undo.ts";
import { TAG_UNDOING } from "./undo-text.ts";

type Tools = ReturnType<typeof toolsOf>;
type Edit = (content: string) => string;

/** Renames, merges or removes a tag in every note that is not protected, the archive and the trash included. */
export const retagJob: JobKind = {
  name: "retag",
  run(context) {
    const retag: Retag = JSON.parse(context.job.params);
    return eachJobNote(context, async ({ noteId }, parseAhead) => {
      const edit = await prepareEdit(toolsOf(context, parseAhead), noteId, retag);
      return (transaction) => {
        const { content } = readBody(transaction.sql, noteId);
        rewriteNote(transaction, noteId, edit(content));
        return { contentBefore: content };
      };
    });
  },
  async *undo(context) {
    const { job } = context;
    const retag: Retag = JSON.parse(job.params);
    yield* eachJobNote(context, async (note, parseAhead) => {
      const edit = await prepareUndo(toolsOf(context, parseAhead), note, retag);
      return (transaction) => {
        rewriteNote(transaction, note.noteId, edit(readBody(transaction.sql, note.noteId).content));
        return {};
      };
    });
    const renameInFilter = await loadFilterRenamer();
    yield {
      write(transaction) {
        const { from, to, following, addedStyles } = retag;
        removeStyles(transaction, job.author_id, addedStyles);
        if (to && following) followBack(transaction, job.author_id, { from, to }, following, renameInFilter);
      },
    };
  },
};

export function startRename(
  transaction: Transaction,
  actor: Actor,
  rename: Rename,
  renameInFilter: FilterRenamer,
): string {
  requireUnprotectedUse(transaction.sql, actor, rename.from);
  requireShortEnough(transaction.sql, actor, rename);
  const addedStyles = copyStyles(transaction, actor, rename.from, rename.to);
  const { following, noteIds } = startFollowing(transaction, actor.id, rename, renameInFilter);
  const job = insertJob(transaction, actor, retagJob, { ...rename, addedStyles, following } satisfies Retag);
  addJobNotes(transaction.sql, job, idList(noteIds));
  addJobNotes(transaction.sql, job, taggedNotes(actor.id, rename.from));
  return job.uid;
}

export function startRemoval(transaction: Transaction, actor: Actor, tag: string, keepWords: boolean): string {
  requireUnprotectedUse(transaction.sql, actor, tag);
  const job = insertJob(transaction, actor, retagJob, { from: tag, keepWords, addedStyles: [] } satisfies Retag);
  addJobNotes(transaction.sql, job, taggedNotes(actor.id, tag));
  return job.uid;
}

/** The job would store the name of a tag that only protected notes have. */
function requireUnprotectedUse(sql: Sql, actor: Actor, tag: string): void {
  const isIn = (notes: Sql) => notes.get("SELECT 1 FROM tag_counts WHERE author_id = ? AND tag = ?", [actor.id, tag]);
  if (!isIn(storedOf(sql)) && isIn(sql)) {
    throw new ApiError(
      "precondition",
      message("tag.only-in-protected", "Only protected notes have this tag. Change it in each of them."),
    );
  }
}

/** A tag past the limit would turn into plain text. */
function requireShortEnough(sql: Sql, actor: Actor, { from, to }: Rename): void {
  if (to.length <= from.length) return;
  const renamed = tagsBeside(sql, actor.id, from).filter((tag) => isWithin(tag, from));
  const tooLong = renamed.find((tag) => !isTagName(to + tag.slice(from.length)));
  if (tooLong) {
    throw new ApiError(
      "invalid",
      message("tag.rename-too-long", 'With the new name, the tag "{tag}" would be too long.', { tag: tooLong }),
    );
  }
}

const toolsOf = ({ platform }: JobContext, parseAhead: ParseAhead) => ({ sql: platform.sql, platform, parseAhead });

async function prepareEdit(tools: Tools, noteId: number, retag: Retag): Promise<Edit> {
  const { from, to, keepWords = false, following } = retag;
  if (!to) return editAhead(tools, noteId, TEXT_EDITS, "removeTag", from, keepWords);
  if (!following || !isSavedSearch(tools.sql, noteId))
    return editAhead(tools, noteId, TEXT_EDITS, "renameTag", from, to);
  return (search) => renameInSavedSearch(search, { from, to }, following);
}

async function prepareUndo(tools: Tools, { noteId, contentBefore }: JobNote, retag: Retag): Promise<Edit> {
  const { from, to, keepWords = false } = retag;
  if (typeof contentBefore !== "string") return (content) => content;
  if (isSavedSearch(tools.sql, noteId)) return (search) => undoInSearch(search, contentBefore, retag);
  if (!to) return editAhead(tools, noteId, TAG_UNDOING, "undoRemoval", contentBefore, from, keepWords);
  return editAhead(tools, noteId, TAG_UNDOING, "undoRename", contentBefore, from, to);
}

/** Colours and pins go with a tag, unless the one that it joins has its own. Gives the new keys. */
function copyStyles(transaction: Transaction, actor: Actor, from: string, to: string): string[] {
  const styles = readTagStyles(transaction.sql, actor.id);
  const added = Object.entries(styles)
    .filter(([key]) => isWithin(key, tagKey(from)))
    .map(([key, style]) => [tagKey(to) + key.slice(tagKey(from).length), style] as const)
    .filter(([key]) => !Object.hasOwn(styles, key));
  if (added.length > 0)
    writeSetting(transaction, actor.id, "TAGS", { tags: { ...styles, ...Object.fromEntries(added) } });
  return added.map(([key]) => key);
}

function removeStyles(transaction: Transaction, authorId: number, keys: string[]): void {
  if (keys.length === 0) return;
  const kept = Object.entries(readTagStyles(transaction.sql, authorId)).filter(([key]) => !keys.includes(key));
  writeSetting(transaction, authorId, "TAGS", { tags: Object.fromEntries(kept) });
}
