import { fileNote, moveNote } from "./tree-actions.ts";
import { type Node, rowNodes, setOpen } from "./tree-state.ts";

/** Rows are moved by dragging, or with Ctrl or Alt filed a second time. A link to a note can be dropped too. */

const ROW_TYPE = "application/x-satchel-placement";
const OPEN_DELAY = 700;

type Side = "before" | "inside" | "after";

let dragged: Required<Node> | undefined;
let marked: { element: HTMLElement; side: Side; timer?: number } | undefined;

function unmark(): void {
  marked?.element.removeAttribute("data-drop");
  clearTimeout(marked?.timer);
  marked = undefined;
}

export const dragHandlers = (node: Required<Node>) => ({
  draggable: true,
  onDragStart({ dataTransfer }: DragEvent) {
    dragged = node;
    dataTransfer?.setData(ROW_TYPE, node.placement.name);
  },
  onDragEnd() {
    dragged = undefined;
    unmark();
  },
});

/** For the whole tree. What misses every row goes to the end of `top`. */
export function dropHandlers(top: string) {
  function aim(event: DragEvent) {
    const types = event.dataTransfer?.types ?? [];
    const source = types.includes(ROW_TYPE) ? dragged : undefined;
    if (!source && (!types.includes("text/uri-list") || types.includes("Files"))) return undefined;
    const element = (event.target as Element).closest<HTMLElement>(".tree-row");
    const node = element && rowNodes.get(element);
    const isCopy = !source || event.ctrlKey || event.altKey;
    if (!element || !node)
      return {
        source,
        isCopy,
        element: event.currentTarget as HTMLElement,
        side: "inside" as const,
        target: { parent: top },
      };
    // Not onto itself, nor onto a note below it.
    for (let wrapper = element.parentElement; source && wrapper; wrapper = wrapper.parentElement) {
      if (rowNodes.get(wrapper.firstElementChild ?? wrapper)?.note.name === source.note.name) return undefined;
    }
    const { top: edge, height } = element.getBoundingClientRect();
    const share = (event.clientY - edge) / height;
    const side: Side = share < 0.25 ? "before" : share > 0.75 && element.ariaExpanded !== "true" ? "after" : "inside";
    const target =
      side === "inside" ? { parent: node.note.name } : { parent: node.placement.parent, [side]: node.note.name };
    return { source, isCopy, element, side, target };
  }

  return {
    onDragOver(event: DragEvent) {
      const aimed = aim(event);
      if (aimed?.element !== marked?.element || aimed?.side !== marked?.side) unmark();
      if (!aimed) return;
      event.preventDefault();
      if (event.dataTransfer) event.dataTransfer.dropEffect = aimed.isCopy ? "copy" : "move";
      const { element, side, target } = aimed;
      element.dataset.drop = side;
      marked ??= {
        element,
        side,
        timer: side === "inside" ? setTimeout(setOpen, OPEN_DELAY, [target.parent]) : undefined,
      };
    },
    onDragLeave: ({ currentTarget, relatedTarget }: DragEvent) =>
      (currentTarget as Element).contains(relatedTarget as Element | null) || unmark(),
    onDrop(event: DragEvent) {
      const aimed = aim(event);
      unmark();
      if (!aimed) return;
      event.preventDefault();
      const { source, isCopy, target } = aimed;
      const name =
        source?.note.name ?? /#\/(memos\/[\w-]+)/.exec(event.dataTransfer?.getData("text/uri-list") ?? "")?.[1];
      if (source && !isCopy) moveNote(source.placement, target);
      else if (name) fileNote(name, target);
    },
  };
}
