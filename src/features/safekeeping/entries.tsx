import { MonitorDown } from "lucide-preact";
import { can } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { INSTALL_HREF } from "../../ui/href.ts";
import type { Command, SettingsRow } from "../../ui/registries.ts";
import { navigate } from "../../ui/router.ts";
import { SettingPage } from "../../ui/settings/Setting.tsx";
import { isInstalledApp, isWebKit } from "./browser.ts";

export const commands = (): Command[] => [
  { order: 200, label: t("Install Satchel"), icon: MonitorDown, run: () => navigate(INSTALL_HREF) },
];

export const settingsRows = (): SettingsRow[] => [{ group: "device", order: 30, content: <InstallLink /> }];

function InstallLink() {
  if (!isInstalledApp()) {
    return (
      <SettingPage title={t("Install Satchel")} detail={t("Give it its own icon and window.")} href={INSTALL_HREF} />
    );
  }
  if (!isWebKit() || !can("DEVICE_STORAGE")) return null;
  return (
    <SettingPage
      title={t("Bring your notes")}
      detail={t("Move those in the browser into this app.")}
      href={INSTALL_HREF}
    />
  );
}
