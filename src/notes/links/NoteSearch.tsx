import "./note-search.css";
import { keepPreviousData, useQuery } from "@tanstack/preact-query";
import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import type { NoteRef } from "../../../worker/contract/attributes.ts";
import { MAX_QUERY_LENGTH } from "../../../worker/contract/limits.ts";
import { suggestTargets } from "../../api/links.ts";
import { SUMMARY_KEY } from "../../api/summaries.ts";
import { t } from "../../locales/i18n.ts";
import { Dialog } from "../../ui/Dialog.tsx";
import { closeDialog, openDialog } from "../../ui/dialogs.ts";
import { isComposing } from "../../ui/keys.ts";
import { refLabel } from "./NoteLink.tsx";

interface NoteSearchProps {
  onPick(note: NoteRef): void;
  /** The name of a note that is not to be offered. */
  except?: string;
  /** In place of the recent notes, until something is typed. */
  children?: ComponentChildren;
  autofocus?: boolean;
}

/** Finds one note. */
export function NoteSearch({ onPick, except, children, autofocus }: NoteSearchProps) {
  const ref = useRef<HTMLDivElement>(null);
  const [text, setText] = useState("");
  const q = text.trim();
  const { data, isPlaceholderData } = useQuery({
    queryKey: [SUMMARY_KEY, "targets", q],
    queryFn: () => suggestTargets(q),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const offered = (notes: NoteRef[] = []) => notes.filter(({ name }) => name !== except);

  async function onKeyDown(event: KeyboardEvent): Promise<void> {
    const stops = [...(ref.current?.querySelectorAll<HTMLElement>("input, .pick") ?? [])];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (isComposing(event) || !(step || (event.key === "Enter" && event.target === stops[0]))) return;
    event.preventDefault();
    if (step) return stops[stops.indexOf(event.target as HTMLElement) + step]?.focus();
    if (!q) return stops[1]?.focus();
    // The list on screen may still be that of fewer letters.
    const [first] = offered(await suggestTargets(q));
    if (first) onPick(first);
  }

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it moves the focus among the field and the buttons inside it
    <div ref={ref} class="note-search stack" onKeyDown={onKeyDown}>
      <input
        class="input"
        type="text"
        dir="auto"
        aria-label={t("Find a note")}
        placeholder={t("Find a note")}
        autocomplete="off"
        autofocus={autofocus}
        maxLength={MAX_QUERY_LENGTH}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <div class="pick-list">
        {(!q && children) ||
          offered(data).map((note) => (
            <button key={note.name} type="button" class="pick" onClick={() => onPick(note)}>
              <span class="clip" dir="auto">
                {refLabel(note)}
              </span>
            </button>
          ))}
        {q && !isPlaceholderData && data && offered(data).length === 0 && (
          <p class="hint">{t("No note matches. Try fewer words.")}</p>
        )}
      </div>
    </div>
  );
}

export function pickNote(title: string, onPick: (note: NoteRef) => unknown, except?: string): void {
  const pick = (note: NoteRef) => {
    closeDialog();
    onPick(note);
  };
  openDialog(
    <Dialog title={title}>
      <NoteSearch onPick={pick} except={except} autofocus />
    </Dialog>,
  );
}
