import { diffArrays } from "diff";
import type { Attribute, ChoiceRename, FieldChangeInput } from "../../../worker/contract/attributes.ts";
import { idOf } from "../../../worker/contract/ids.ts";
import { call } from "../../api/client.ts";
import { t } from "../../locales/i18n.ts";
import { finishJob, IN_BACKGROUND } from "../../ui/jobs.tsx";
import { offerUndo, trackAct } from "../../ui/toasts.ts";

/** Resolves once the job has started, so that its dialog can show a refusal. */
export async function changeField({ name }: Attribute, change: FieldChangeInput): Promise<void> {
  const job = await call("POST memos/{id}/attributes/{attribute}:changeField", {
    name,
    query: IN_BACKGROUND,
    body: change,
  });
  const undo = async () =>
    finishJob(
      await call("POST fieldChanges/{id}:undo", { name: `fieldChanges/${idOf(job.name)}`, query: IN_BACKGROUND }),
    );
  trackAct(finishJob(job).then(() => offerUndo(t("The field is changed, with its values"), undo)));
}

/** A new choice that stands where an old one has gone is taken for its new name. */
export function renamedChoices(before: string[], after: string[]): ChoiceRename[] {
  const renames: ChoiceRename[] = [];
  let gone: string[] = [];
  for (const { added, removed, value } of diffArrays(before, after)) {
    const come = value.filter((choice) => !before.includes(choice));
    if (added && come.length === gone.length) {
      renames.push(...gone.map((from, index) => ({ from, to: come[index] ?? from })));
    }
    gone = removed ? value.filter((choice) => !after.includes(choice)) : [];
  }
  return renames;
}
