import "./indicator.css";
import { FileUp } from "lucide-preact";
import type { Import } from "../../../worker/contract/transfer.ts";
import { runningImport } from "../../api/host.ts";
import { t } from "../../locales/i18n.ts";
import { BACKUP_HREF } from "../../ui/href.ts";
import { route } from "../../ui/router.ts";

function labelOf({ state, done, total }: Import): string {
  if (state === "UNDOING") return t("Undoing an import…");
  return done > 0 ? t("Importing {done} of {total}", { done, total }) : t("Importing…");
}

export function ImportLine() {
  const job = runningImport.value;
  if (!job) return null;
  return (
    <a class="sidebar-link import-line" href={BACKUP_HREF}>
      <FileUp />
      <span class="clip">{labelOf(job)}</span>
    </a>
  );
}

/** On a phone the sidebar is a drawer, so the page's bar shows it. */
export function ImportSign() {
  const job = runningImport.value;
  if (!job || `#${route.value.path}` === BACKUP_HREF) return null;
  const label = labelOf(job);
  return (
    <a class="button icon import-sign" href={BACKUP_HREF} aria-label={label} title={label}>
      <FileUp />
    </a>
  );
}
