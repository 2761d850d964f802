import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { inOrder } from "../api/in-order.ts";
import { useReread } from "../api/reread.ts";
import { needsKey } from "../api/vault.ts";
import { isComposing } from "./keys.ts";
import { announceSave, useSaveUnderWay } from "./saves-under-way.ts";
import { showError } from "./toasts.ts";

export type TextField = HTMLInputElement | HTMLTextAreaElement;

/** The value to store for what a field holds, or why there is none. */
export type Reading = { value: string } | { refusal: string };

/** Keeps what is typed until it is saved. */
export interface Draft {
  /** The same for every field that shows this value. */
  id: string;
  /** Takes the unsaved value at every key, and `undefined` once there is none. */
  keep(text: string | undefined): void;
  /** The field is done with it. What is still kept may be saved by other means. */
  release(): void;
}

interface CommitOptions {
  /** Joins a stored value that changes during the typing with what is typed, which would otherwise replace it. */
  merge?(base: string, typed: string, stored: string): string;
  /** For a field that cannot store every text. */
  read?(field: TextField): Reading;
}

/** What was typed, from the first key until it has been saved and read back. */
interface Edit {
  text: string;
  reading: Reading;
  state: "typed" | "saving" | "failed" | "saved";
}

const withPlainSpaces = (text: string) => text.replace(/\s+/g, " ");
const isUnsaved = (edit?: Edit): edit is Edit => edit?.state === "typed" || edit?.state === "failed";
const storable = ({ reading }: Edit) => ("value" in reading ? reading.value : undefined);

/**
 * The props of a field that saves itself: on Enter, and when it loses the focus, leaves the page or its tab hides.
 * A closing page has no time to save, which is what `draft` is for.
 */
export function useCommit(
  lastRead: string,
  save: (value: string) => Promise<unknown>,
  draft: Draft,
  { merge, read }: CommitOptions = {},
) {
  const stored = useSaveUnderWay(draft.id, lastRead);
  const [shown, setShown] = useState<Edit>();
  // Events can follow one another with no render between them.
  const edit = useRef<Edit>(undefined);
  const latest = useRef({ stored, save, draft });
  latest.current = { stored, save, draft };
  const lastStored = useRef(stored);
  /** What this field has saved and not seen stored yet, which must not be taken for someone else's change. */
  const sent = useRef(new Set<string>());
  const enqueue = useMemo(inOrder, []);
  /** Saved in the middle of the typing. It stays as it was typed, with the space that the next word needs. */
  const [interrupted, setInterrupted] = useState<Edit>();

  function setEdit(next: Edit | undefined): void {
    edit.current = next;
    setShown(next);
    // A value that is being saved, or has failed to be, stays kept as it was typed.
    const { draft } = latest.current;
    if (next?.state === "typed") draft.keep(storable(next));
    else if (next?.state === "failed") draft.release();
    else if (next?.state !== "saving") draft.keep(undefined);
  }

  function type(text: string, reading: Reading = { value: text.trim() }): void {
    setEdit({ text, reading, state: "typed" });
  }

  /** Saves what can be stored, and leaves anything else to be typed on. */
  async function commit(): Promise<void> {
    if (!isUnsaved(edit.current)) return;
    const value = storable(edit.current);
    if (value === undefined) return;
    const saving: Edit = { ...edit.current, state: "saving" };
    setEdit(saving);
    sent.current.add(withPlainSpaces(value));
    try {
      await announceSave(
        latest.current.draft.id,
        value,
        enqueue(() => latest.current.save(value)),
      );
      if (edit.current === saving) setEdit({ ...saving, state: "saved" });
    } catch (error) {
      if (edit.current === saving) setEdit({ ...saving, state: "failed" });
      // A lock takes the field away, and the draft is saved after unlocking.
      if (!needsKey(error)) showError(error);
    }
  }

  function interrupt(): void {
    if (edit.current) setInterrupted(edit.current);
    commit();
  }

  function revert(field: TextField): void {
    setInterrupted(undefined);
    setEdit(undefined);
    // Half a date has the value "", so drawing an empty value would leave it there.
    field.value = latest.current.stored;
  }

  /** The typing is over: its value is saved, or refused. */
  function finish(field: TextField): void {
    setInterrupted(undefined);
    // A date input reports no change between two incomplete dates.
    if (read && (edit.current?.state === "typed" || field.validity.badInput)) type(field.value, read(field));
    if (edit.current && "refusal" in edit.current.reading) {
      showError(edit.current.reading.refusal);
      revert(field);
    } else commit();
  }

  const saved = shown?.state === "saved" ? shown : undefined;
  function dropSaved(): void {
    if (saved && edit.current === saved) setEdit(undefined);
  }
  useReread(saved, dropSaved);
  useLayoutEffect(() => {
    if (saved && withPlainSpaces(storable(saved) ?? "") === withPlainSpaces(stored)) dropSaved();
  }, [saved, stored]);

  useLayoutEffect(() => {
    const base = lastStored.current;
    lastStored.current = stored;
    const isOwn = sent.current.delete(withPlainSpaces(stored));
    if (!isUnsaved(edit.current)) return;
    if (merge && !isOwn) type(merge(base, edit.current.text, stored));
    // The draft names the stored value that it replaces.
    else draft.keep(storable(edit.current));
    if (edit.current.state === "failed") draft.release();
  }, [stored]);

  useLayoutEffect(() => {
    document.addEventListener("visibilitychange", interrupt);
    return () => {
      document.removeEventListener("visibilitychange", interrupt);
      commit();
    };
  }, []);

  const resting = interrupted && storable(interrupted) === stored ? interrupted.text : stored;
  return {
    commit,
    props: {
      value: shown?.text ?? resting,
      "aria-invalid": shown?.state === "failed" || undefined,
      onInput({ currentTarget }: { currentTarget: TextField }) {
        type(currentTarget.value, read?.(currentTarget));
      },
      onBlur({ currentTarget }: { currentTarget: TextField }) {
        // The field stays the active one when it is the window that loses the focus.
        if (document.activeElement === currentTarget) interrupt();
        else finish(currentTarget);
      },
      onKeyDown(event: KeyboardEvent & { currentTarget: TextField }) {
        if (isComposing(event)) return;
        if (event.key === "Enter") {
          event.preventDefault();
          finish(event.currentTarget);
        } else if (event.key === "Escape" && isUnsaved(edit.current)) {
          event.preventDefault();
          revert(event.currentTarget);
        }
      },
    },
  };
}
