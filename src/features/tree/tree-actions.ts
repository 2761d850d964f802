import { ROOT } from "../../../worker/contract/ids.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import type { Placement, PlacementInput, SortInput } from "../../../worker/contract/tree.ts";
import { readChildren } from "../../api/all-pages.ts";
import { call } from "../../api/client.ts";
import { getNote, type NotePatch, trashNote } from "../../api/notes.ts";
import { addNote, addPlacement, deletePlacement, patchPlacement, sortChildren } from "../../api/tree.ts";
import { hasVault } from "../../api/vault-status.ts";
import { t } from "../../locales/i18n.ts";
import { labelOf } from "../../notes/model/label.ts";
import { watchNewNote } from "../../notes/model/watch-new-note.ts";
import { openToName, typingAhead } from "../../notes/state/open-page.ts";
import { changedSince, undoable } from "../../ui/toasts.ts";
import { type Node, setOpen } from "./tree-state.ts";

/** Each acts at once and offers Undo. A failure is shown. */

type Target = PlacementInput & { parent: string };

/**
 * A parent that is in no tree goes to the top, or nothing below it could be seen. Gives the way back, which leaves
 * the parent there if other notes have been filed under it since.
 */
async function showParent(parent: string): Promise<() => Promise<void>> {
  setOpen([parent]);
  if (parent === ROOT || (await getNote(parent)).placements.length > 0) return async () => {};
  const placement = await addPlacement(parent, { parent: ROOT });
  const children = await childNames(parent);
  return async function undo() {
    const hasNewChild = (await childNames(parent)).some((child) => !children.includes(child));
    if (!hasNewChild && (await isUnmoved(placement))) await deletePlacement(placement);
  };
}

const childNames = async (parent: string) => (await readChildren(parent)).map(({ name }) => name);

async function isUnmoved({ name, memo, parent, position }: Placement): Promise<boolean> {
  const { placements } = await getNote(memo);
  return placements.some((place) => place.name === name && place.parent === parent && place.position === position);
}

/** Filing a note under a protected one protects it, which no Undo takes back, so that is asked first. */
async function mayFile(name: string, { parent }: Target): Promise<boolean> {
  if (!hasVault.value || parent === ROOT) return true;
  const [note, above] = await Promise.all([name, parent].map((name) => getNote(name).catch(() => undefined)));
  if (!note || note.protected || !above?.protected) return true;
  return (await import("../vault/protect.tsx")).confirmFiling(note);
}

export const fileNote = async (name: string, target: Target) =>
  (await mayFile(name, target)) &&
  undoable(t("Note filed in the tree"), async () => {
    const placement = await addPlacement(name, target);
    const unshow = await showParent(target.parent);
    return () => deletePlacement(placement).then(unshow);
  });

export const moveNote = async (placement: Placement, target: Target) =>
  (target.parent === placement.parent || (await mayFile(placement.memo, target))) &&
  undoable(t("Note moved"), async () => {
    const moved = await patchPlacement(placement, target);
    const unshow = await showParent(target.parent);
    return async function undo() {
      if (!(await isUnmoved(moved))) throw changedSince();
      await patchPlacement(moved, { parent: placement.parent, position: placement.position });
      await unshow();
    };
  });

/** Out of its last place, a folder or a branch could be reached by a search alone. */
export const mayLeavePlace = ({ placements, hasChildren, type }: Note) =>
  placements.length > 1 || (!hasChildren && type !== "FOLDER");

export const removeFromHere = ({ note, placement }: Required<Node>) =>
  undoable(
    note.placements.length > 1 ? t("Removed from here") : t("Removed from the tree. Search still finds it."),
    async () => {
      await deletePlacement(placement);
      return () => addPlacement(note.name, placement);
    },
  );

export const sortBelow = (parent: string, order: SortInput) =>
  undoable(t("Sorted"), async () => {
    const before = await sortChildren(parent, order);
    const sorted = await childNames(parent);
    return async function undo() {
      const current = await childNames(parent);
      if (commonOrder(current, sorted).join() !== commonOrder(sorted, current).join()) throw changedSince();
      // Notes that have been filed here since keep their places, and the others fill the rest.
      const older = commonOrder(before.names, current);
      const isOlder = new Set(older);
      let next = 0;
      await sortChildren(parent, { names: current.map((name) => (isOlder.has(name) && older[next++]) || name) });
    };
  });

/** The names that both lists have, in the order of the first. */
function commonOrder(names: string[], others: string[]): string[] {
  const known = new Set(others);
  return names.filter((name) => known.has(name));
}

export const duplicateNote = ({ note, placement }: Node) =>
  undoable(t("Note duplicated"), async () => {
    const body = { title: `${labelOf(note).slice(0, 900)} ${t("(copy)")}`, placement: placement?.name };
    const copy = await call("POST memos/{id}:duplicate", { name: note.name, body });
    const isWorkedOn = await watchNewNote(copy.name);
    return async function undo() {
      if (await isWorkedOn()) throw changedSince();
      await trashNote(copy.name);
    };
  });

/** @throws ApiError */
export async function addChild(parent: string, fields: NotePatch = {}, template?: string): Promise<Note> {
  const note = await addNote(fields, { fileUnder: parent, template });
  await showParent(parent);
  return note;
}

export const startChild = (parent: string) => typingAhead(async () => openToName((await addChild(parent)).name));
