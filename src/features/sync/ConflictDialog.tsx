import "./conflicts.css";
import { useQuery } from "@tanstack/preact-query";
import { useState } from "preact/hooks";
import { SYNC_CONFLICT } from "../../../worker/contract/attribute-keys.ts";
import type { Note } from "../../../worker/contract/notes.ts";
import type { Conflict, ConflictList } from "../../../worker/contract/sync.ts";
import { setValues } from "../../api/attributes.ts";
import { call } from "../../api/client.ts";
import { getNote, NOTE_KEY, patchNote } from "../../api/notes.ts";
import { Dialog, FormDialog } from "../../ui/Dialog.tsx";
import { t } from "../../ui/i18n.ts";
import { offerUndo } from "../../ui/toasts.ts";
import { EditSession } from "../editor/edit-session.ts";
import { LoadError } from "../shell/LoadError.tsx";
import { type Choice, Overlap } from "./Overlap.tsx";

/** Settles a note's conflicts one after the other, because each may change what is left of the next. */
export function ConflictDialog({ name, settled }: { name: string; settled?: string }) {
  const { data, error, refetch } = useQuery({
    queryKey: [NOTE_KEY, name, "conflicts", settled],
    queryFn: () => call<ConflictList>("GET", `${name}/conflicts`),
    gcTime: 0,
  });
  const title = t("Overlapping edits");
  if (error) {
    return (
      <Dialog title={title}>
        <LoadError error={error} retry={refetch} />
      </Dialog>
    );
  }
  if (!data) return null;
  const [conflict, next] = data.conflicts;
  if (conflict) return <Choices key={conflict.name} name={name} conflict={conflict} hasNext={!!next} />;
  return (
    <FormDialog title={title} action={t("Remove the flag")} onSubmit={() => setValues(name, SYNC_CONFLICT, [])}>
      <p>{t("There is nothing to compare: it was settled elsewhere, or the two originals are not here yet.")}</p>
    </FormDialog>
  );
}

function Choices({ name, conflict, hasNext }: { name: string; conflict: Conflict; hasNext: boolean }) {
  const [chosen, setChosen] = useState<Record<number, Choice>>({});
  const choices = conflict.overlaps.map((_, index) => chosen[index] ?? "BOTH");

  async function settle() {
    await EditSession.saveOpen(name);
    const { title, content } = await getNote(name);
    const after = await call<Note>("POST", `${conflict.name}:settle`, { body: { choices } });
    if (hasNext) return <ConflictDialog name={name} settled={conflict.name} />;
    if (after.title !== title || after.content !== content)
      offerUndo(t("Overlap settled"), () => patchNote(name, { title, content }));
    return undefined;
  }

  return (
    <FormDialog
      title={t("Overlapping edits")}
      wide
      action={hasNext ? t("Settle and go on") : t("Settle")}
      onSubmit={settle}
    >
      <p class="hint">
        {t(
          "The same words were changed in two places. Choose what stays. Both originals remain in the note’s history.",
        )}
      </p>
      {conflict.overlaps.map((_, index) => (
        <Overlap
          key={index}
          conflict={conflict}
          index={index}
          choice={choices[index]}
          onChoose={(choice) => setChosen({ ...chosen, [index]: choice })}
        />
      ))}
    </FormDialog>
  );
}
