import { useSignal } from "@preact/signals";
import { Archive, ArchiveRestore, Download, Hash, Trash2, Undo2 } from "lucide-preact";
import { MAX_NAMED_NOTES } from "../../../worker/contract/limits.ts";
import type { BatchInput, BatchResult } from "../../../worker/contract/notes.ts";
import { call } from "../../api/client.ts";
import { useTags } from "../../api/summaries.ts";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { landOn } from "../../ui/focus.ts";
import { plural, t } from "../../ui/i18n.ts";
import type { MenuItem } from "../../ui/Menu.tsx";
import { offerUndo, showError } from "../../ui/toasts.ts";
import { startExport } from "../export/start-export.tsx";
import { checkedTagName } from "../tags/tag-name.ts";
import { tagsLike } from "../tags/tags-like.ts";
import { endSelection, selectedNotes, selectedStates } from "./selection.ts";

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

/** For the bar, the keys and the palette. Of two with the same key, the first has it. */
export function selectionCommands(): MenuItem[] {
  const states = selectedStates();
  const act = (action: Offered) => () => actOnSelection(action);
  if (states.has("DELETED")) return [{ label: t("Restore"), icon: Undo2, run: act("UNDELETE") }];
  const commands: MenuItem[] = [
    { label: t("Add a tag"), icon: Hash, keys: "#", run: () => openDialog(<AddTag />) },
    { label: t("Export"), icon: Download, run: exportSelection },
  ];
  if (states.has("NORMAL")) commands.push({ label: t("Archive|verb"), icon: Archive, keys: "a", run: act("ARCHIVE") });
  if (states.has("ARCHIVED"))
    commands.push({ label: t("Unarchive"), icon: ArchiveRestore, keys: "a", run: act("UNARCHIVE") });
  commands.push({ label: t("Delete"), icon: Trash2, keys: "Delete", run: act("DELETE") });
  return commands;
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
  if (action !== "ADD_TAG") {
    endSelection();
    // Left on a card, the focus would pass to a note that was not selected, and the next key would act on that.
    landOn(document.querySelector("main"));
  }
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
