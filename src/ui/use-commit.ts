import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { isComposing } from "./keys.ts";
import { showError } from "./toasts.ts";

type TextField = HTMLInputElement | HTMLTextAreaElement;

/**
 * The props of a field that saves itself: on Enter, and when it loses the focus, leaves the page or its tab hides.
 * What was typed stays in it until the stored value has caught up.
 */
export function useCommit(stored: string, save: (value: string) => Promise<unknown>) {
  const [typed, setTyped] = useState<string>();
  const unsaved = useRef<() => void>(undefined);
  const commit = () => unsaved.current?.();

  useLayoutEffect(() => void (unsaved.current || setTyped(undefined)), [stored]);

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
      setTyped(value);
      const send = () => {
        unsaved.current = undefined;
        save(value.trim()).catch((error) => {
          unsaved.current ??= send;
          showError(error);
        });
      };
      unsaved.current = send;
    },
    onBlur: commit,
    onKeyDown(event: KeyboardEvent) {
      if (isComposing(event) || (event.key !== "Enter" && event.key !== "Escape")) return;
      if (event.key === "Enter" || unsaved.current) event.preventDefault();
      if (event.key === "Enter") return commit();
      unsaved.current = undefined;
      setTyped(undefined);
    },
  };
}
