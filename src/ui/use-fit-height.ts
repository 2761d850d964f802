import type { RefObject } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { onResize } from "./resize.ts";

/** Does for a textarea what `field-sizing: content` does, in browsers that lack it: Safari before 26.2, Firefox before 152. */
export function useFitHeight(ref: RefObject<HTMLTextAreaElement | null>, value: string): void {
  useLayoutEffect(() => {
    const field = ref.current;
    if (!field || CSS.supports("field-sizing", "content")) return;
    fitHeight(field);
    // Another width wraps the text anew. Resizing an element while its size is being reported is an error.
    return onResize(field, () => requestAnimationFrame(() => fitHeight(field)));
  }, [value]);
}

function fitHeight(field: HTMLTextAreaElement): void {
  field.style.height = "auto";
  const borders = field.offsetHeight - field.clientHeight;
  field.style.height = `${field.scrollHeight + borders}px`;
}
