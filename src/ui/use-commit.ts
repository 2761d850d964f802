import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { isComposing } from "./keys.ts";
import { showError } from "./toasts.ts";

type TextField = HTMLInputElement | HTMLTextAreaElement;

/**
 * The props of a field that saves itself: on Enter, and when it loses the focus, leaves the page or its tab hides.
 * What was typed stays in it until the stored value has caught up. A closing page has no time to save, so `keep`
 * is told of the unsaved text at every key, and of `undefined` once there is none.
 */
export function useCommit(
  stored: string,
  save: (value: string) => Promise<unknown>,
  keep: (text: string | undefined) => void,
) {
  const [typed, setTyped] = useState<string>();
  const unsaved = useRef<() => void>(undefined);
  const kept = useRef<string>(undefined);
  const commit = () => unsaved.current?.();

  function setKept(text: string | undefined): void {
    kept.current = text;
    keep(text);
  }

  useLayoutEffect(() => (unsaved.current ? keep(kept.current) : setTyped(undefined)), [stored]);

  useLayoutEffect(() => {
    document.addEventListener("visibilitychange", commit);
    return () => {
      document.removeEventListener("visibilitychange", commit);
      commit();
    };
  }, []);

  return {
    value: typed ?? stored,
    onInput({ currentTarget: { value } }: { currentTarget: TextField }) {
      const text = value.trim();
      setTyped(value);
      setKept(text);
      const send = () => {
        unsaved.current = undefined;
        save(text).then(
          () => kept.current === text && !unsaved.current && setKept(undefined),
          (error) => {
            unsaved.current ??= send;
            showError(error);
          },
        );
      };
      unsaved.current = send;
    },
    onBlur: commit,
    onKeyDown(event: KeyboardEvent) {
      if (isComposing(event) || (event.key !== "Enter" && event.key !== "Escape")) return;
      if (event.key === "Enter" || unsaved.current) event.preventDefault();
      if (event.key === "Enter") return commit();
      unsaved.current = undefined;
      setKept(undefined);
      setTyped(undefined);
    },
  };
}
