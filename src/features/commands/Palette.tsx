import "../../ui/dialog.css";
import "./commands.css";
import { useQuery } from "@tanstack/preact-query";
import { Bookmark, Hash, Search, StickyNote } from "lucide-preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { fold } from "../../../worker/contract/fold.ts";
import { MAX_QUERY_LENGTH } from "../../../worker/contract/limits.ts";
import { call } from "../../api/client.ts";
import { SUMMARY_KEY, useTags } from "../../api/summaries.ts";
import { useViews } from "../../api/views.ts";
import { t } from "../../locales/i18n.ts";
import { HighlightedText } from "../../notes/markdown/HighlightedText.tsx";
import { labelOf } from "../../notes/model/label.ts";
import { tagsLike } from "../../notes/model/tags-like.ts";
import { closeDialog } from "../../ui/dialogs.ts";
import { formatKeys } from "../../ui/format-keys.ts";
import { noteHref, searchHref } from "../../ui/href.ts";
import { isComposing } from "../../ui/keys.ts";
import type { MenuItem } from "../../ui/Menu.tsx";
import { Modal } from "../../ui/Modal.tsx";
import { navigate } from "../../ui/router.ts";
import { viewHref } from "../views/view-links.ts";
import { contextCommands } from "./context-commands.ts";

const NOTES_SHOWN = 8;

/** The id keeps the choice on its item when notes arrive above it. */
type Item = MenuItem & { id: string };

export function Palette({ commands }: { commands: MenuItem[] }) {
  const ofContext = useMemo(contextCommands, []);
  const [text, setText] = useState("");
  const [activeId, setActiveId] = useState("");
  const q = text.trim();
  const words = fold(q).split(" ");
  const found = useQuery({
    queryKey: [SUMMARY_KEY, "palette", q],
    queryFn: () =>
      call("GET search", {
        query: {
          q,
          scope: "OWN",
          brief: true,
          pageSize: q ? NOTES_SHOWN : 3,
          orderBy: q ? "relevance" : "update_time",
        },
      }),
    gcTime: 0,
  });
  const goTo = (label: string, icon: MenuItem["icon"], to: string): Item => ({
    id: `${to} ${label}`,
    label,
    icon,
    run: () => navigate(to),
  });
  const notes = (found.data?.memos ?? []).map((note) => goTo(labelOf(note), StickyNote, noteHref(note.name)));
  const tags = tagsLike(useTags().data ?? [], q.replace(/^#/, ""))
    .slice(0, 3)
    .map(({ tag }) => goTo(`#${tag}`, Hash, searchHref(`#${tag}`)));
  const actions = [...ofContext, ...commands].map((command, at) => ({ ...command, id: `${at}` }));
  const views = useViews().map((view) => goTo(view.title, Bookmark, viewHref(view)));
  const named = [...actions, ...views].filter(({ label }) =>
    words.every((word) => ` ${fold(label)}`.includes(` ${word}`)),
  );
  // Before anything is typed the recent notes come first, so the commands wait for them, and never move.
  const atFirst = found.isPending ? [] : [...notes, ...named];
  const items = q ? [...named, ...notes, ...tags, goTo(t("Search for “{q}”", { q }), Search, searchHref(q))] : atFirst;
  const index = Math.max(
    items.findIndex(({ id }) => id === activeId),
    0,
  );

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
    if (step) setActiveId(items.at((index + step) % items.length)?.id ?? "");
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
          setActiveId("");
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
