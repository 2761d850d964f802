import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { needsKey } from "../api/vault.ts";
import { isComposing } from "./keys.ts";
import { showError } from "./toasts.ts";

type TextField = HTMLInputElement | HTMLTextAreaElement;

const withPlainSpaces = (text: string) => text.replace(/\s+/g, " ");

/**
 * The props of a field that saves itself: on Enter, and when it loses the focus, leaves the page or its tab hides.
 * What was typed stays in it until the stored value has caught up. A closing page has no time to save, so `keep`
 * is told of the unsaved text at every key, and of `undefined` once there is none. With `merge`, a stored value that
 * changes during the typing joins it, where it would otherwise be overwritten.
 */
export function useCommit(
  stored: string,
  save: (value: string) => Promise<unknown>,
  keep: (text: string | undefined) => void,
  merge?: (base: string, typed: string, stored: string) => string,
) {
  const [typed, setTyped] = useState<string>();
  const unsaved = useRef<() => void>(undefined);
  const kept = useRef<string>(undefined);
  const lastStored = useRef(stored);
  /** What this field has saved and not seen stored yet, which must not be taken for someone else's change. */
  const sent = useRef(new Set<string>());
  const commit = () => unsaved.current?.();

  function setKept(text: string | undefined): void {
    kept.current = text;
    keep(text);
  }

  function type(value: string): void {
    const text = value.trim();
    setTyped(value);
    setKept(text);
    const send = () => {
      unsaved.current = undefined;
      sent.current.add(withPlainSpaces(text));
      save(text).then(
        () => kept.current === text && !unsaved.current && setKept(undefined),
        (error) => {
          unsaved.current ??= send;
          // A lock takes the field away, and what `keep` has is saved after unlocking.
          if (!needsKey(error)) showError(error);
        },
      );
    };
    unsaved.current = send;
  }

  useLayoutEffect(() => {
    const [base, isOwn] = [lastStored.current, sent.current.delete(withPlainSpaces(stored))];
    lastStored.current = stored;
    if (!unsaved.current) setTyped(undefined);
    else if (merge && typed !== undefined && !isOwn) type(merge(base, typed, stored));
    else keep(kept.current);
  }, [stored]);

  useLayoutEffect(() => {
    document.addEventListener("visibilitychange", commit);
    return () => {
      document.removeEventListener("visibilitychange", commit);
      commit();
    };
  }, []);

  return {
    value: typed ?? stored,
    onInput: ({ currentTarget }: { currentTarget: TextField }) => type(currentTarget.value),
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
