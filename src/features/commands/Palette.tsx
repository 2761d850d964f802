import "../../ui/dialog.css";
import "./commands.css";
import { keepPreviousData, useQuery } from "@tanstack/preact-query";
import { Bookmark, Hash, Search, StickyNote } from "lucide-preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { MAX_QUERY_LENGTH } from "../../../worker/contract/limits.ts";
import type { NotePage } from "../../../worker/contract/notes.ts";
import { fold } from "../../../worker/contract/search/fold.ts";
import { call } from "../../api/client.ts";
import { SUMMARY_KEY, useTags } from "../../api/summaries.ts";
import { useViews } from "../../api/views.ts";
import { closeDialog } from "../../ui/dialogs.ts";
import { formatKeys } from "../../ui/format-keys.ts";
import { noteHref, searchHref } from "../../ui/href.ts";
import { t } from "../../ui/i18n.ts";
import { isComposing } from "../../ui/keys.ts";
import type { MenuItem } from "../../ui/Menu.tsx";
import { Modal } from "../../ui/Modal.tsx";
import { navigate } from "../../ui/router.ts";
import { HighlightedText } from "../markdown/HighlightedText.tsx";
import { currentNote } from "../notes/focus.ts";
import { labelOf } from "../notes/label.ts";
import { tagsLike } from "../tags/tags-like.ts";
import { viewHref } from "../views/view-links.ts";
import { commandsFor } from "./note-commands.ts";

const NOTES_SHOWN = 8;

export function Palette({ commands }: { commands: MenuItem[] }) {
  const note = useMemo(currentNote, []);
  const [text, setText] = useState("");
  const [active, setActive] = useState(0);
  const q = text.trim();
  const words = fold(q).split(" ");
  const found = useQuery({
    queryKey: [SUMMARY_KEY, "palette", q],
    queryFn: () =>
      call<NotePage>("GET", "search", {
        params: { q, scope: "OWN", pageSize: q ? NOTES_SHOWN : 3, orderBy: q ? "relevance" : "update_time" },
      }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const goTo = (label: string, icon: MenuItem["icon"], to: string): MenuItem => ({
    label,
    icon,
    run: () => navigate(to),
  });
  const notes = (found.data?.memos ?? []).map((note) => goTo(labelOf(note), StickyNote, noteHref(note.name)));
  const tags = tagsLike(useTags().data ?? [], q.replace(/^#/, ""))
    .slice(0, 3)
    .map(({ tag }) => goTo(`#${tag}`, Hash, searchHref(`#${tag}`)));
  const named = [
    ...(note ? commandsFor(note) : []),
    ...commands,
    ...useViews().map((view) => goTo(view.title, Bookmark, viewHref(view))),
  ].filter(({ label }) => words.every((word) => ` ${fold(label)}`.includes(` ${word}`)));
  const items = q
    ? [
        ...named,
        ...(found.isPlaceholderData ? [] : notes),
        ...tags,
        goTo(t("Search for “{q}”", { q }), Search, searchHref(q)),
      ]
    : [...notes, ...named];
  const index = Math.min(active, items.length - 1);

  useLayoutEffect(() => document.getElementById(`palette-${index}`)?.scrollIntoView({ block: "nearest" }), [index]);

  function choose(item?: MenuItem): void {
    closeDialog();
    // After the dialog has given the focus back, which the command may want to move.
    setTimeout(() => item?.run());
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (isComposing(event) || (!step && event.key !== "Enter")) return;
    event.preventDefault();
    if (step) setActive((index + step + items.length) % items.length);
    else choose(items[index]);
  }

  return (
    <Modal label={t("Command palette")} class="dialog palette" onClose={closeDialog}>
      <input
        type="text"
        dir="auto"
        role="combobox"
        aria-label={t("Find a note or a command")}
        aria-expanded="true"
        aria-controls="palette-items"
        aria-activedescendant={`palette-${index}`}
        placeholder={t("Find a note or a command")}
        autocomplete="off"
        maxLength={MAX_QUERY_LENGTH}
        value={text}
        onInput={(event) => {
          setText(event.currentTarget.value);
          setActive(0);
        }}
        onKeyDown={onKeyDown}
      />
      <div id="palette-items" role="listbox" aria-label={t("Results")}>
        {items.map((item, at) => (
          <button
            key={at}
            id={`palette-${at}`}
            type="button"
            role="option"
            tabIndex={-1}
            aria-selected={at === index}
            onClick={() => choose(item)}
          >
            <item.icon />
            <span class="grow clip" dir="auto">
              <HighlightedText text={item.label} terms={words} />
            </span>
            {item.keys && (
              <span class="hint keyboard-hint" aria-hidden="true">
                {formatKeys(item.keys)}
              </span>
            )}
          </button>
        ))}
      </div>
    </Modal>
  );
}
