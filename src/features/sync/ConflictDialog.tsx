import "./conflicts.css";
import { useQuery } from "@tanstack/preact-query";
import { useState } from "preact/hooks";
import { SYNC_CONFLICT } from "../../../worker/contract/attribute-keys.ts";
import type { Conflict } from "../../../worker/contract/sync.ts";
import { setValues } from "../../api/attributes.ts";
import { call } from "../../api/client.ts";
import { NOTE_KEY } from "../../api/notes.ts";
import { t } from "../../locales/i18n.ts";
import { Dialog, FormDialog } from "../../ui/Dialog.tsx";
import { LoadError } from "../../ui/LoadError.tsx";
import { offerUndo } from "../../ui/toasts.ts";
import { type Choice, Overlap } from "./Overlap.tsx";
import { useOrigins } from "./origins.ts";
import { type Settlement, settleConflict, undoSettling } from "./settle.ts";

/** Settles a note's conflicts one after the other, because each may change what is left of the next. */
export function ConflictDialog({ name, settled = [] }: { name: string; settled?: Settlement[] }) {
  const { data, error, refetch } = useQuery({
    queryKey: [NOTE_KEY, name, "conflicts", settled.length],
    queryFn: () => call("GET memos/{id}/conflicts", { name }),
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
  if (conflict) {
    return <Choices key={conflict.name} name={name} conflict={conflict} settled={settled} hasNext={!!next} />;
  }
  return (
    <FormDialog title={title} action={t("Remove the flag")} onSubmit={() => setValues(name, SYNC_CONFLICT, [])}>
      <p>{t("There is nothing to compare: it was settled elsewhere, or the two originals are not here yet.")}</p>
    </FormDialog>
  );
}

interface ChoicesProps {
  name: string;
  conflict: Conflict;
  /** Those before this one, which one Undo takes back with it. */
  settled: Settlement[];
  hasNext: boolean;
}

function Choices({ name, conflict, settled, hasNext }: ChoicesProps) {
  const [chosen, setChosen] = useState<Record<number, Choice>>({});
  const origins = useOrigins(conflict);
  const choices = conflict.overlaps.map((_, index) => chosen[index] ?? "BOTH");

  async function settle() {
    const all = [...settled, await settleConflict(name, conflict, choices)];
    if (hasNext) return <ConflictDialog name={name} settled={all} />;
    offerUndo(t("Overlap settled"), () => undoSettling(all));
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
        {conflict.overlaps.length > 0
          ? t(
              "The same words were changed in two places. Choose what stays. Both originals remain in the note’s history.",
            )
          : t("There is nothing to compare: it was settled elsewhere, or the two originals are not here yet.")}
      </p>
      {conflict.overlaps.map((_, index) => (
        <Overlap
          key={index}
          conflict={conflict}
          origins={origins}
          index={index}
          choice={choices[index]}
          onChoose={(choice) => setChosen({ ...chosen, [index]: choice })}
        />
      ))}
    </FormDialog>
  );
}
