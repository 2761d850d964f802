import "./selection-bar.css";
import { useSignal } from "@preact/signals";
import { Archive, ArchiveRestore, CheckCheck, Download, Hash, Trash2, Undo2, X } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { MAX_NAMED_NOTES } from "../../../worker/contract/limits.ts";
import type { BatchInput, BatchResult } from "../../../worker/contract/notes.ts";
import { call } from "../../api/client.ts";
import { allNames, type ListParams } from "../../api/note-lists.ts";
import { useTags } from "../../api/summaries.ts";
import { Button, IconButton } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { dialog, openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { formatNumber, plural, t } from "../../ui/i18n.ts";
import { offerUndo, showError } from "../../ui/toasts.ts";
import { startExport } from "../export/start-export.tsx";
import { isNarrow } from "../shell/drawer.ts";
import { checkedTagName } from "../tags/tag-name.ts";
import { tagsLike } from "../tags/tags-like.ts";
import { endSelection, selectedNotes } from "./selection.ts";

type Action = BatchInput["action"];

const OPPOSITES: Record<Action, Action> = {
  ARCHIVE: "UNARCHIVE",
  UNARCHIVE: "ARCHIVE",
  DELETE: "UNDELETE",
  UNDELETE: "DELETE",
  ADD_TAG: "REMOVE_TAG",
  REMOVE_TAG: "ADD_TAG",
};

const OUTCOMES = {
  UNDELETE: (count: number) => plural(count, "{count} note restored", "{count} notes restored"),
  UNARCHIVE: (count: number) => plural(count, "{count} note unarchived", "{count} notes unarchived"),
  ARCHIVE: (count: number) => plural(count, "{count} note archived", "{count} notes archived"),
  DELETE: (count: number) => plural(count, "{count} note deleted", "{count} notes deleted"),
  ADD_TAG: (count: number) => plural(count, "{count} note tagged", "{count} notes tagged"),
};
type Offered = keyof typeof OUTCOMES;

export function SelectionBar({ params }: { params: ListParams }) {
  const { size } = selectedNotes.names.value;
  const act = (action: Offered) => () => actOnSelection(action);

  useEffect(() => {
    const leave = (event: KeyboardEvent) => event.key === "Escape" && !dialog.value && endSelection();
    document.addEventListener("keydown", leave);
    return () => document.removeEventListener("keydown", leave);
  }, []);

  async function selectAll(): Promise<void> {
    selectedNotes.names.value = new Set(await allNames(params));
  }

  return (
    <section class="selection-bar row" aria-label={t("Selection")}>
      <IconButton icon={X} label={t("Stop selecting")} onClick={endSelection} />
      <span class="grow clip" role="status">
        {isNarrow.value && <span aria-hidden="true" data-count={formatNumber(size)} />}
        <span class={isNarrow.value ? "visually-hidden" : undefined}>
          {plural(size, "{count} selected", "{count} selected")}
        </span>
      </span>
      <IconButton icon={CheckCheck} label={t("Select all")} onClick={() => selectAll().catch(showError)} />
      {params.state === "DELETED" ? (
        <IconButton icon={Undo2} label={t("Restore")} disabled={!size} onClick={act("UNDELETE")} />
      ) : (
        <>
          <IconButton icon={Hash} label={t("Add a tag")} disabled={!size} onClick={() => openDialog(<AddTag />)} />
          <IconButton icon={Download} label={t("Export")} disabled={!size} onClick={exportSelection} />
          {params.state === "ARCHIVED" ? (
            <IconButton icon={ArchiveRestore} label={t("Unarchive")} disabled={!size} onClick={act("UNARCHIVE")} />
          ) : (
            <IconButton icon={Archive} label={t("Archive|verb")} disabled={!size} onClick={act("ARCHIVE")} />
          )}
          <IconButton icon={Trash2} label={t("Delete")} disabled={!size} onClick={act("DELETE")} />
        </>
      )}
    </section>
  );
}

function exportSelection(): void {
  startExport({ names: [...selectedNotes.names.value] });
  endSelection();
}

function AddTag() {
  const name = useSignal("");
  const known = tagsLike(useTags().data ?? [], name.value.replace(/^#/, ""));
  const add = () => actOnSelection("ADD_TAG", checkedTagName(name.value));
  return (
    <FormDialog title={t("Add a tag")} action={t("Add")} onSubmit={add}>
      <Field label={t("Tag")} value={name} required autofocus />
      <div class="chips">
        {known.map(({ tag }) => (
          <Button key={tag} onClick={() => Object.assign(name, { value: tag })}>
            #{tag}
          </Button>
        ))}
      </div>
    </FormDialog>
  );
}

/** If it fails halfway, what was done can still be undone. */
async function actOnSelection(action: Offered, tag?: string): Promise<void> {
  const names = [...selectedNotes.names.value];
  endSelection();
  const changed = await inBatches(names, action, tag);
  offerUndo(OUTCOMES[action](changed.length), () => inBatches(changed, OPPOSITES[action], tag));
}

async function inBatches(all: string[], action: Action, tag?: string): Promise<string[]> {
  const changed: string[] = [];
  try {
    for (let start = 0; start < all.length; start += MAX_NAMED_NOTES) {
      const names = all.slice(start, start + MAX_NAMED_NOTES);
      changed.push(...(await call<BatchResult>("POST", "memos:batch", { body: { names, action, tag } })).names);
    }
  } catch (error) {
    showError(error);
  }
  return changed;
}
