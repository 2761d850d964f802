import type { RefObject } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { useReread } from "../../api/reread.ts";
import { showError } from "../../ui/toasts.ts";

/** A box's `defaultChecked` is what is stored. Gives a function that lets a box differ from that only until its save is read back. */
export function useTaskBoxes(root: RefObject<HTMLElement | null>, content: string) {
  const saving = useRef<HTMLInputElement[]>([]);
  const [saved, setSaved] = useState<object>();

  function differingBoxes(): HTMLInputElement[] {
    const boxes = [...(root.current?.querySelectorAll("input") ?? [])];
    return boxes.filter((box) => box.checked !== box.defaultChecked && !saving.current.includes(box));
  }

  useEffect(() => {
    if (saved && differingBoxes().length === 0) setSaved(undefined);
  }, [saved, content]);

  useReread(saved, () => {
    for (const box of differingBoxes()) box.checked = box.defaultChecked;
    setSaved(undefined);
  });

  return async function followSave(box: HTMLInputElement, save: Promise<unknown>): Promise<void> {
    saving.current.push(box);
    try {
      await save;
      setSaved({});
    } catch (error) {
      box.checked = box.defaultChecked;
      showError(error);
    } finally {
      saving.current.splice(saving.current.indexOf(box), 1);
    }
  };
}
