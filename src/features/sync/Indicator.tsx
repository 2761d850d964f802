import "./sync.css";
import { t } from "../../locales/i18n.ts";
import { SYNC_HREF } from "../../ui/href.ts";
import { route } from "../../ui/router.ts";
import { calmStatus } from "./calm-status.ts";
import { needsAttention, summaryOf } from "./summary.ts";

export function SyncLine() {
  const status = calmStatus.value;
  if (!status) return null;
  const { icon: Icon, label } = summaryOf(status);
  return (
    <a
      class={needsAttention(status) ? "sidebar-link sync-line due" : "sidebar-link sync-line"}
      href={SYNC_HREF}
      title={t("Sync")}
    >
      <Icon />
      <span class="clip">{label}</span>
    </a>
  );
}

/** On a phone the sidebar is a drawer, so the page's bar shows when the server is out of reach or something needs attention. */
export function SyncAlert() {
  const status = calmStatus.value;
  if (!status || `#${route.value.path}` === SYNC_HREF) return null;
  if (!needsAttention(status) && status.state !== "OFFLINE") return null;
  const { icon: Icon, label } = summaryOf(status);
  return (
    <a
      class={needsAttention(status) ? "button icon sync-alert due" : "button icon sync-alert"}
      href={SYNC_HREF}
      aria-label={label}
      title={label}
    >
      <Icon />
    </a>
  );
}
