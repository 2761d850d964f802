import type { Import } from "../../../worker/contract/transfer.ts";
import { plural, t } from "../../locales/i18n.ts";

export const hasChanges = ({ notes, attachments, updated }: Import) => notes + attachments + updated > 0;

/** An import's state, in a sentence or two. */
export function outcomeOf(job: Import): string {
  const { state, done, total, notes, attachments, updated, unchanged } = job;
  if (state === "RUNNING") return done > 0 ? t("{done} of {total} files", { done, total }) : t("Reading…");
  if (state === "UNDOING") return t("Undoing…");
  if (state === "UNDONE") return t("Undone. Any note that you had changed since was kept.");
  const counts = [
    notes > 0 && plural(notes, "{count} note added.", "{count} notes added."),
    attachments > 0 && plural(attachments, "{count} attachment added.", "{count} attachments added."),
    job.folders > 0 && plural(job.folders, "{count} folder added to the tree.", "{count} folders added to the tree."),
    updated > 0 && plural(updated, "{count} note updated.", "{count} notes updated."),
    state !== "FAILED" && !hasChanges(job) && t("Nothing was added."),
    unchanged > 0 && plural(unchanged, "{count} note was here already.", "{count} notes were here already."),
  ];
  return [state === "CANCELLED" && t("Cancelled after {done} of {total} files.", { done, total }), ...counts]
    .filter(Boolean)
    .join(" ");
}
