import "./selection-bar.css";
import { CheckCheck, X } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { allStates, type ListParams } from "../../api/note-lists.ts";
import { formatNumber, plural, t } from "../../locales/i18n.ts";
import { endSelection, selectAll, selectedNotes } from "../../notes/state/selection.ts";
import { IconButton } from "../../ui/Button.tsx";
import { dialog } from "../../ui/dialogs.ts";
import { isNarrow } from "../../ui/page/drawer.ts";
import { showError } from "../../ui/toasts.ts";
import { selectionCommands } from "./selection-commands.tsx";

export function SelectionBar({ params }: { params: ListParams }) {
  const { size } = selectedNotes.names.value;

  useEffect(() => {
    const leave = (event: KeyboardEvent) => event.key === "Escape" && !dialog.value && endSelection();
    document.addEventListener("keydown", leave);
    return () => document.removeEventListener("keydown", leave);
  }, []);

  return (
    <section class="selection-bar row" aria-label={t("Selection")}>
      <IconButton icon={X} label={t("Stop selecting")} onClick={endSelection} />
      <span class="grow clip" role="status">
        {isNarrow.value && <span aria-hidden="true" data-count={formatNumber(size)} />}
        <span class={isNarrow.value ? "visually-hidden" : undefined}>
          {plural(size, "{count} selected", "{count} selected")}
        </span>
      </span>
      <IconButton
        icon={CheckCheck}
        label={t("Select all")}
        onClick={() => allStates(params).then(selectAll).catch(showError)}
      />
      {selectionCommands().map(({ label, icon, run }) => (
        <IconButton key={label} icon={icon} label={label} disabled={!size} onClick={run} />
      ))}
    </section>
  );
}
