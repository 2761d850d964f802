import { MAX_COPIED_NOTES } from "../../contract/limits.ts";
import type { Actor } from "../access/actor.ts";
import { shortDigest } from "../archive/digest.ts";
import { insertJob, type JobKind, repeated } from "../jobs/jobs.ts";
import { type NoteKey, type NoteRow, noteByUid, readBody } from "../notes/rows.ts";
import { fragment, select } from "../store/sql.ts";
import type { Transaction } from "../store/store.ts";
import { copyNote, duplicate, uidsForCopies } from "./copy.ts";
import { childPlacements, type PlacementRow, subtreeOf } from "./rows.ts";
import { addPlacement, placeProblem } from "./write.ts";

const SLICE = { notes: 50, characters: 200_000 };

/** Wire ids. The copy exists, and the job copies what is below the source. */
interface DuplicateParams {
  source: string;
  copy: string;
}

export const duplicateJob: JobKind = {
  name: "duplicate",
  run: ({ job }) => repeated(createCopier(JSON.parse(job.params)), SLICE.characters),
  undo: () => [],
};

/**
 * Makes an unfiled copy of a note, and leaves a large subtree to a job. A job has no key, so a subtree with a protected note is
 * copied at once.
 */
export function startDuplicate(
  transaction: Transaction,
  actor: Actor,
  source: NoteRow,
  title?: string,
): { copy: NoteKey; jobUid?: string } {
  const notes = select<{ isProtected: number }>(
    transaction.sql,
    fragment`SELECT is_protected AS isProtected FROM (${subtreeOf(source.id)} LIMIT ${MAX_COPIED_NOTES}) JOIN notes USING (id)`,
  );
  if (notes.length <= SLICE.notes || notes.some(({ isProtected }) => isProtected)) {
    return { copy: duplicate(transaction, source, title) };
  }
  const params = { source: source.uid, copy: transaction.newId() };
  const copy = copyNote(transaction, source, copyIds(transaction, source, params.copy), { title });
  return { copy, jobUid: insertJob(transaction, actor, duplicateJob, params).uid };
}

/** They follow from the top copy's, so a job that is resumed finds what it has made. */
const copyIds = (transaction: Transaction, source: NoteKey, copyUid: string) =>
  uidsForCopies(transaction, source, copyUid, (uid) => shortDigest("copy", copyUid, uid));

/** Each call of the result copies some notes, parents first, and says whether there are more. */
function createCopier(params: DuplicateParams) {
  let uids: Map<string, string> | undefined;
  const waiting: PlacementRow[] = [];
  const visited = new Set<number>();

  return function copySome(transaction: Transaction): boolean {
    const { sql } = transaction;

    function visit({ id, authorId }: NoteRow): void {
      if (!visited.has(id)) waiting.push(...childPlacements(sql, authorId, id));
      visited.add(id);
    }

    if (!uids) {
      const source = noteByUid(sql, params.source);
      if (!source) return false;
      uids = copyIds(transaction, source, params.copy);
      visit(source);
    }
    let characters = 0;
    for (let count = 0; count < SLICE.notes && characters < SLICE.characters; count++) {
      const placement = waiting.shift();
      if (!placement) break;
      const original = noteByUid(sql, placement.noteUid);
      const copyUid = uids.get(placement.noteUid);
      const parent = noteByUid(sql, uids.get(placement.parentUid ?? "") ?? "");
      // Notes may have been added or deleted since the job began.
      if (!original || !copyUid || !parent || parent.state === "DELETED") continue;
      const copy = noteByUid(sql, copyUid) ?? copyNote(transaction, original, uids, {});
      if (!placeProblem(sql, copy.id, parent.id)) {
        addPlacement(transaction, copy, {
          parentId: parent.id,
          position: placement.position,
          prefix: placement.prefix,
        });
      }
      characters += readBody(sql, original.id).content.length;
      visit(original);
    }
    return waiting.length > 0;
  };
}
