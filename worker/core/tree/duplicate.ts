import { ApiError } from "../../contract/errors.ts";
import { MAX_COPIED_NOTES } from "../../contract/limits.ts";
import { shortDigest } from "../archive/digest.ts";
import type { Call } from "../http/route.ts";
import { finishJob } from "../jobs/finish.ts";
import { insertJob, type JobKind, repeated } from "../jobs/jobs.ts";
import { type NoteKey, type NoteRow, noteByUid, readBody } from "../notes/rows.ts";
import { fragment, one, type Sql, select } from "../store/sql.ts";
import type { Transaction } from "../store/store.ts";
import { copyNote } from "./copy.ts";
import { childPlacements, type PlacementRow, subtreeOf } from "./rows.ts";
import { addPlacement, placeProblem } from "./write.ts";

const SLICE = { notes: 50, characters: 200_000 };

/** The notes below `source` are copied to below `copy`. Both are wire ids. */
interface Copying {
  source: string;
  copy: string;
  /** The new ids follow from it, so a job that is resumed finds what it has made. */
  seed: string[];
  isTemplate?: boolean;
}

interface CopyParams extends Copying {
  /** The highest row id of a note when the copying began. */
  lastNoteId: number;
}

export const duplicateJob: JobKind = {
  name: "duplicate",
  run: ({ job }) => repeated(createCopier(JSON.parse(job.params), { hasKey: false }), SLICE.characters),
  undo: () => [],
};

/** Makes an unfiled copy of a note. See `copyBelow` for a large subtree. */
export function startDuplicate(transaction: Transaction, source: NoteRow, title?: string): NoteKey {
  const copy = transaction.newId();
  const copying = { source: source.uid, copy, seed: [copy] };
  const note = copyNote(transaction, source, idsOfCopies(transaction.sql, source, copying), { title });
  copyBelow(transaction, copying);
  return note;
}

/**
 * Leaves a large subtree to a job, for which the request waits with `finishCopying`. A job has no key, so what involves a
 * protected note is copied at once. That happens only on a device, where nobody else waits.
 */
export function copyBelow(transaction: Transaction, copying: Copying): void {
  const { sql } = transaction;
  const source = noteByUid(sql, copying.source);
  const copy = noteByUid(sql, copying.copy);
  if (!source || !copy) return;
  const { lastNoteId } = one<{ lastNoteId: number }>(sql, "SELECT max(id) AS lastNoteId FROM notes");
  const params = { ...copying, lastNoteId };
  const originals = originalsOf(sql, source);
  const needsKey = [copy, ...originals].some(({ isProtected }) => isProtected);
  if (originals.length > SLICE.notes && !needsKey) {
    insertJob(transaction, { id: copy.authorId }, duplicateJob, params);
    return;
  }
  const copySome = createCopier(params, { hasKey: true });
  while (copySome(transaction));
}

export async function finishCopying(call: Call<"">): Promise<void> {
  const running = call.sql.all<{ uid: string }>(
    "SELECT uid FROM jobs WHERE state = 'RUNNING' AND kind = ? AND author_id = ?",
    [duplicateJob.name, call.actor.id],
  );
  for (const { uid } of running) await finishJob(call, uid);
}

/** A note and all below it. */
function originalsOf(sql: Sql, top: NoteKey) {
  const rows = select<{ uid: string; isProtected: number }>(
    sql,
    fragment`SELECT uid, is_protected AS isProtected FROM (${subtreeOf(top.id)} LIMIT ${MAX_COPIED_NOTES + 1}) JOIN notes USING (id)`,
  );
  if (rows.length > MAX_COPIED_NOTES) {
    throw new ApiError("invalid", `This would copy more than ${MAX_COPIED_NOTES} notes, which is the limit.`);
  }
  return rows;
}

/** For each note of the subtree, by its wire id, that of its copy. */
function idsOfCopies(sql: Sql, source: NoteKey, { copy, seed }: Copying): Map<string, string> {
  const uids = new Map(originalsOf(sql, source).map(({ uid }) => [uid, shortDigest(...seed, uid)]));
  uids.set(source.uid, copy);
  // A note may itself be filed under its template.
  uids.delete(copy);
  return uids;
}

/**
 * Each call of the result copies some notes, parents first, and says whether there are more. A note that is filed twice in the
 * subtree is copied once, and filed twice.
 */
function createCopier(params: CopyParams, { hasKey }: { hasKey: boolean }) {
  const { seed, isTemplate, lastNoteId } = params;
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
      uids = idsOfCopies(sql, source, params);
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
      const existing = noteByUid(sql, copyUid);
      // That is a copy from an earlier time, which has since been filed elsewhere.
      if (existing && existing.id <= lastNoteId) continue;
      const copy =
        existing ?? copyNote(transaction, original, uids, { protected: hasKey && !!parent.isProtected, isTemplate });
      if (!placeProblem(sql, copy.id, parent.id)) {
        addPlacement(transaction, copy, {
          uid: shortDigest(...seed, `${parent.uid}/${original.uid}`),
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
