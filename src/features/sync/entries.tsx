import { Cloud, RefreshCw } from "lucide-preact";
import { serverAddress } from "../../api/server-address.ts";
import { can } from "../../api/session.ts";
import { runSync } from "../../api/sync.ts";
import { t } from "../../locales/i18n.ts";
import { SYNC_HREF } from "../../ui/href.ts";
import type { Command, SettingsRow } from "../../ui/registries.ts";
import { navigate } from "../../ui/router.ts";
import { SettingPage } from "../../ui/settings/Setting.tsx";
import { showError } from "../../ui/toasts.ts";

export function commands(): Command[] {
  const open = { order: 210, label: t("Sync and devices"), icon: Cloud, run: () => navigate(SYNC_HREF) };
  const syncNow = { order: 220, label: t("Sync now"), icon: RefreshCw, run: () => runSync().catch(showError) };
  return can("LINKED") ? [open, syncNow] : [open];
}

export const settingsRows = (): SettingsRow[] => [
  { group: "notes", order: 20, content: <SettingPage title={t("Sync")} detail={describeSync()} href={SYNC_HREF} /> },
];

function describeSync(): string {
  if (can("LINKED")) return t("This device is linked to {server}.", { server: new URL(serverAddress()).host });
  if (can("SYNC")) return t("Link this device to a server, to have your notes on others too.");
  return t("Use your notes offline, and see your linked devices.");
}
