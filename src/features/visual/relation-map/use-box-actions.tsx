import { useSignal } from "@preact/signals";
import type { Note } from "../../../../worker/contract/notes.ts";
import { isMine } from "../../../api/session.ts";
import { openDialog } from "../../../ui/dialogs.ts";
import type { Point } from "../canvas/camera.ts";
import type { Viewport } from "../canvas/viewport.ts";
import { RelationDialog } from "./dialogs.tsx";
import type { Box } from "./graph.ts";
import { covers } from "./layout.ts";
import type { BoxActions } from "./MovableBox.tsx";
import type { MapEdits } from "./use-map-edits.ts";

/** A relation is an attribute of the note that its arrow starts from. */
export const mayRelate = (note?: Note): note is Note =>
  !!note && isMine(note) && note.state !== "DELETED" && !note.locked;

/** What is going on in a map: which box is selected, which is being moved, and from which an arrow is being drawn. */
export function useBoxActions(boxes: Box[], edits: MapEdits, viewport: Viewport) {
  const selected = useSignal<string>();
  const held = useSignal<{ box: Box; at: Point }>();
  const aimed = useSignal<{ key: string; to?: Point }>();
  const source = boxes.find(({ key }) => key === aimed.value?.key);

  function clear(): void {
    selected.value = aimed.value = undefined;
  }

  function relate({ note: from }: Box, { note: to }: Box): void {
    if (!mayRelate(from) || !to || to.state === "DELETED") return;
    clear();
    openDialog(<RelationDialog from={from} to={to} />);
  }

  const actions: BoxActions = {
    press(box) {
      if (source) relate(source, box);
      else selected.value = selected.value === box.key ? undefined : box.key;
    },
    hold(box, at) {
      held.value = { box: held.value?.box.key === box.key ? held.value.box : box, at };
    },
    drop(options) {
      if (held.value && !options?.isCancelled) edits.move(held.value.box, held.value.at);
      held.value = undefined;
    },
    remove(box) {
      viewport.frame.current?.focus({ preventScroll: true });
      clear();
      edits.remove(box);
    },
    aim({ key }, to) {
      aimed.value = { key, to };
      // A drag goes on from the tool that it began on, so that has to stay.
      if (!to) selected.value = undefined;
    },
    release(from, at) {
      const to = at && boxes.findLast((box) => covers(box.at, at));
      aimed.value = undefined;
      if (to) relate(from, to);
    },
  };

  const moving = held.value;
  return {
    actions,
    clear,
    selected: selected.value,
    shown: moving ? boxes.map((box) => (box.key === moving.box.key ? { ...box, at: moving.at } : box)) : boxes,
    draft: source && { from: source, to: aimed.value?.to },
  };
}
