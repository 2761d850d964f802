import { useSignal } from "@preact/signals";
import { Archive, ArchiveRestore, Download, Hash, Trash2, Undo2 } from "lucide-preact";
import { MAX_NAMED_NOTES } from "../../../worker/contract/limits.ts";
import { useTags } from "../../api/summaries.ts";
import { plural, t } from "../../locales/i18n.ts";
import { tagsLike } from "../../notes/model/tags-like.ts";
import { endSelection, selectedNotes, selectedStates } from "../../notes/state/selection.ts";
import { Button } from "../../ui/Button.tsx";
import { FormDialog } from "../../ui/Dialog.tsx";
import { openDialog } from "../../ui/dialogs.ts";
import { Field } from "../../ui/Field.tsx";
import { landOn } from "../../ui/focus.ts";
import type { MenuItem } from "../../ui/Menu.tsx";
import { offerUndo, showError, trackAct } from "../../ui/toasts.ts";
import { startExport } from "../export/start-export.tsx";
import { checkedTagName } from "../tags/tag-name.ts";
import { type BatchOutcome, sendBatch } from "./batch.ts";

const OPPOSITES = {
  ARCHIVE: "UNARCHIVE",
  UNARCHIVE: "ARCHIVE",
  DELETE: "UNDELETE",
  UNDELETE: "REDELETE",
} as const;
type Move = keyof typeof OPPOSITES;

const OUTCOMES = {
  UNDELETE: (count: number) => plural(count, "{count} note restored", "{count} notes restored"),
  UNARCHIVE: (count: number) => plural(count, "{count} note unarchived", "{count} notes unarchived"),
  ARCHIVE: (count: number) => plural(count, "{count} note archived", "{count} notes archived"),
  DELETE: (count: number) => plural(count, "{count} note deleted", "{count} notes deleted"),
  ADD_TAG: (count: number) => plural(count, "{count} note tagged", "{count} notes tagged"),
};

/** For the bar, the keys and the palette. Of two with the same key, the first has it. */
export function selectionCommands(): MenuItem[] {
  const states = selectedStates();
  const act = (action: Move) => () => moveSelection(action);
  if (states.has("DELETED")) return [{ label: t("Restore"), icon: Undo2, run: act("UNDELETE") }];
  const commands: MenuItem[] = [
    { label: t("Add a tag"), icon: Hash, keys: "Alt-t", run: () => openDialog(<AddTag />) },
    { label: t("Export"), icon: Download, run: exportSelection },
  ];
  if (states.has("NORMAL"))
    commands.push({ label: t("Archive|verb"), icon: Archive, keys: "Alt-a", run: act("ARCHIVE") });
  if (states.has("ARCHIVED"))
    commands.push({ label: t("Unarchive"), icon: ArchiveRestore, keys: "Alt-a", run: act("UNARCHIVE") });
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
  const add = () => tagSelection(checkedTagName(name.value));
  return (
    <FormDialog title={t("Add a tag")} action={t("Add")} onSubmit={add}>
      <Field label={t("Tag")} value={name} required autofocus />
      <div class="chips">
        {known.map(({ tag }) => (
          <Button
            key={tag}
            onClick={() => {
              name.value = tag;
            }}
          >
            #{tag}
          </Button>
        ))}
      </div>
    </FormDialog>
  );
}

function moveSelection(action: Move): Promise<void> {
  const all = [...selectedNotes.names.value];
  endSelection();
  // Left on a card, the focus would pass to a note that was not selected.
  landOn(document.querySelector("main"));
  const moving = inBatches(all, OUTCOMES[action], async (names) => {
    const changed = await sendBatch({ names, action });
    return { count: changed.length, undo: () => sendBatch({ names: changed, action: OPPOSITES[action] }) };
  });
  return trackAct(moving);
}

async function tagSelection(tag: string): Promise<void> {
  const all = [...selectedNotes.names.value];
  const { addTag } = await import("./add-tag.ts");
  await inBatches(all, OUTCOMES.ADD_TAG, (names) => addTag(names, tag));
}

/** If it fails halfway, what was done can still be undone. */
async function inBatches(
  all: string[],
  describe: (count: number) => string,
  act: (names: string[]) => Promise<BatchOutcome>,
): Promise<void> {
  const outcomes: BatchOutcome[] = [];
  try {
    for (let start = 0; start < all.length; start += MAX_NAMED_NOTES) {
      outcomes.push(await act(all.slice(start, start + MAX_NAMED_NOTES)));
    }
  } catch (error) {
    showError(error);
  }
  const total = outcomes.reduce((sum, { count }) => sum + count, 0);
  offerUndo(describe(total), async () => {
    for (const { undo } of outcomes) await undo();
  });
}
