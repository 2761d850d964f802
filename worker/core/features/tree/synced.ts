import { z } from "zod";
import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { Prefix } from "../../../contract/tree.ts";
import { Id } from "../../../contract/wire.ts";
import { type Dependency, kind, required } from "../../kernel/entities/kind.ts";
import type { Key } from "../../kernel/entities/record.ts";
import { listOf } from "../../kernel/entities/schemas.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { on } from "../../kernel/store/hooks.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { findReadable } from "../../model/notes/readable-notes.ts";
import { authorOf, noteByUid, readBody } from "../../model/notes/rows.ts";
import { afterPull, deletionOverridden, erasedWithNote, sharedWithNote } from "../../model/replica/hooks.ts";
import { fileAtTopIfCutOff, keepInTree } from "../../model/trash/file-at-top.ts";
import { parentsWithStandIns, takeBackChildren } from "../../model/trash/stand-ins.ts";
import { restoreSubtree } from "../../model/trash/subtrees.ts";
import { isPosition, lastPosition } from "../../model/tree/positions.ts";
import { allPlacementsOf, type PlacementRow, SELECT_PLACEMENTS } from "../../model/tree/rows.ts";
import { addPlacement, hasChildren, makesCycle, movePlacement, removePlacement } from "../../model/write/placements.ts";

/** All the places of one note, under that note's id. */
const Filing = z.object({
  placements: listOf(
    z.object({
      uid: Id,
      // One value, because a position means nothing under another parent.
      place: z.object({ parent: Id.nullable(), position: z.string().refine(isPosition, "is not a position") }),
      prefix: Prefix,
    }),
  ),
});
type Filing = z.output<typeof Filing>;
type Placed = Filing["placements"][number];

const MOVE_UNDONE = message(
  "sync.move-undone",
  "A move that was made elsewhere did not fit the changes to the tree that were made here, and was undone.",
);

const filingOf = (placements: Placed[]) => (placements.length > 0 ? { placements } : null);
const noteKey = (id: string): Key => ({ kind: "note", id });
const parentsOf = (filing?: Filing) => filing?.placements.flatMap(({ place }) => place.parent ?? []) ?? [];
const isFiled = (sql: Sql, uid: string) =>
  !!sql.get("SELECT 1 FROM notes n CROSS JOIN placements ON note_id = n.id WHERE n.uid = ?", [uid]);

function read(sql: Sql, uid: string): Filing | undefined {
  const placements = sql
    .all<PlacementRow>(`${SELECT_PLACEMENTS} WHERE p.note_id = (SELECT id FROM notes WHERE uid = ?) ORDER BY p.id`, [
      uid,
    ])
    .map((row) => ({ uid: row.uid, place: { parent: row.parentUid, position: row.position }, prefix: row.prefix }));
  return filingOf(placements) ?? undefined;
}

function write(transaction: Transaction, uid: string, { placements }: Filing): void {
  const { sql } = transaction;
  const note = noteByUid(sql, uid);
  if (!note) return;
  const wanted = placements.map(({ uid, place: { parent, position }, prefix }) => ({
    uid,
    position,
    prefix,
    parentId: parent === null ? null : (noteByUid(sql, parent)?.id ?? null),
  }));
  const old = allPlacementsOf(sql, note.id);
  // Rows stay only if they keep their order, and none takes the parent of another.
  const isInOrder = old.every(
    (row, index) =>
      row.uid === wanted[index]?.uid &&
      !wanted.some((place) => place.uid !== row.uid && place.parentId === row.parentId),
  );
  if (!isInOrder) for (const row of old.splice(0)) removePlacement(transaction, row);
  for (const [index, place] of wanted.entries()) {
    const row = old[index];
    if (row) movePlacement(transaction, row, place);
    else addPlacement(transaction, note, place);
  }
}

/** A move that would make a cycle is undone, and one under a note that is gone is dropped. */
function fit(sql: Sql, uid: string, { placements }: Filing, before?: Filing): Filing | null {
  const note = noteByUid(sql, uid);
  if (!note || note.commentOn) return null;
  const fitted: Placed[] = [];
  let cutOff: Placed | undefined;
  for (const wanted of placements) {
    const parent = wanted.place.parent === null ? null : noteByUid(sql, wanted.place.parent);
    if (parent === undefined || (parent && (parent.commentOn || parent.authorId !== note.authorId))) continue;
    const isCycle = parent && makesCycle(sql, note.id, parent.id);
    const placed = isCycle ? before?.placements.find((old) => old.uid === wanted.uid) : wanted;
    if (!placed) cutOff ??= wanted;
    else if (!fitted.some(({ place }) => place.parent === placed.place.parent)) fitted.push(placed);
  }
  if (cutOff && fitted.length === 0)
    fitted.push({ ...cutOff, place: { parent: null, position: lastPosition(sql, null) } });
  return filingOf(fitted);
}

/** Siblings with one position would be ordered by row ids, which differ between devices. The suffix keeps it next to that position. */
function untied(sql: Sql, uid: string, authorId: number, placed: Placed): Placed {
  let { parent, position } = placed.place;
  const isTied = () =>
    sql.get(
      `SELECT 1 FROM placements p CROSS JOIN notes n ON n.id = p.note_id
       WHERE p.parent_id IS (SELECT id FROM notes WHERE uid = ?) AND p.position = ? AND n.uid != ? AND n.author_id = ?`,
      [parent, position, uid, authorId],
    );
  while (isTied()) position += "00V";
  return { ...placed, place: { parent, position } };
}

/** From the top down. Nothing for a note without children, which no move can take into a cycle. */
function filingsAbove(sql: Sql, uid: string): Key[] {
  const note = noteByUid(sql, uid);
  if (!note || !hasChildren(sql, note.id)) return [];
  const above = sql.all<Key>(
    `WITH RECURSIVE above (id) AS (SELECT ? UNION SELECT parent_id FROM above JOIN placements ON note_id = above.id)
     SELECT 'filing' AS kind, n.uid AS id FROM above CROSS JOIN notes n USING (id) WHERE n.id != ?1`,
    [note.id],
  );
  return above.reverse();
}

export const syncedFiling = kind<Filing>({
  schema: Filing,
  read,
  write,
  erase: (transaction, uid) => write(transaction, uid, { placements: [] }),
  owner: (sql, uid) => (isFiled(sql, uid) ? authorOf(sql, uid) : undefined),

  dependencies: (sql, uid, filing) => [
    required("note", uid),
    // With all above it in place first, moves that end in a tree never pass through a cycle.
    ...filingsAbove(sql, uid),
    ...parentsOf(filing).map((id): Dependency => ({ kind: "note", id, requiredOn: "server" })),
  ],
  fit: (sql, uid, filing, before) => ({ state: fit(sql, uid, filing, before), notice: MOVE_UNDONE }),
  describe: (uid) => ({ label: "", note: uid }),

  viewFor(sql, uid, reader) {
    if (authorOf(sql, uid) !== reader.id && !findReadable(sql, reader, uid)) return undefined;
    return ({ placements }) =>
      filingOf(placements.filter(({ place }) => place.parent && findReadable(sql, reader, place.parent)));
  },

  check({ sql }, sender, uid, filing, before) {
    for (const id of [uid, ...parentsOf(filing)]) {
      if (authorOf(sql, id) !== sender.id) {
        throw new ApiError(
          "forbidden",
          message("tree.not-yours", "Only one's own notes can be filed, and only under one's own."),
        );
      }
    }
    const isOld = ({ place }: Placed) =>
      before?.placements.some((old) => old.place.parent === place.parent && old.place.position === place.position);
    return {
      placements: filing.placements.map((placed) => (isOld(placed) ? placed : untied(sql, uid, sender.id, placed))),
    };
  },

  blank: () => ({ placements: [] }),
  touches(_, uid, filing, before) {
    const gained = filing.placements.filter(
      ({ place }) => !before?.placements.some((old) => old.place.parent === place.parent),
    );
    return gained.length > 0 ? [uid, ...parentsOf({ placements: gained })].map(noteKey) : [];
  },
});

/** The note's own filing, and those of the children that others may read. */
const filingKeysOf = (sql: Sql, noteUid: string) =>
  sql.all<Key>(
    `SELECT 'filing' AS kind, n.uid AS id FROM notes n WHERE n.uid = ?1 AND EXISTS (SELECT 1 FROM placements WHERE note_id = n.id)
     UNION ALL SELECT 'filing', child.uid
       FROM notes n CROSS JOIN placements p ON p.parent_id = n.id CROSS JOIN notes child ON child.id = p.note_id
       WHERE n.uid = ?1 AND (+child.visibility != 'PRIVATE' OR +child.comment_on IS NOT NULL)`,
    [noteUid],
  );

export const treeSyncHooks = [
  on(erasedWithNote, filingKeysOf),
  on(sharedWithNote, filingKeysOf),
  on(deletionOverridden, (transaction, { kind, id }) => {
    if (kind === "note") restorePlace(transaction, id);
  }),
  on(afterPull, {
    isDue: (sql) => parentsWithStandIns(sql).length > 0,
    run(transaction) {
      for (const parent of parentsWithStandIns(transaction.sql)) {
        if (parent.authorId === transaction.origin.actorId) takeBackChildren(transaction, parent);
      }
    },
  }),
];

/**
 * For a note whose deletion on another device was overridden by an edit. What it took to the trash comes back, and if its parents
 * are gone, it goes to the top of the tree.
 */
function restorePlace(transaction: Transaction, uid: string): void {
  const note = noteByUid(transaction.sql, uid);
  if (!note || note.state === "DELETED") return;
  restoreSubtree(transaction, note);
  takeBackChildren(transaction, note);
  // The timeline shows neither a folder nor what is filed under a note.
  const isBranch = hasChildren(transaction.sql, note.id) || readBody(transaction.sql, note.id).type === "FOLDER";
  if (isBranch) keepInTree(transaction, note);
  else fileAtTopIfCutOff(transaction, note);
}
