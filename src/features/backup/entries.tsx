import { Upload } from "lucide-preact";
import { can } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { BACKUP_HREF } from "../../ui/href.ts";
import type { Command, SettingsRow } from "../../ui/registries.ts";
import { navigate } from "../../ui/router.ts";
import { SettingPage } from "../../ui/settings/Setting.tsx";

export const commands = (): Command[] => [
  { order: 190, label: t("Backup and import"), icon: Upload, run: () => navigate(BACKUP_HREF) },
];

export const settingsRows = (): SettingsRow[] => [
  {
    group: "notes",
    order: 10,
    content: (
      <SettingPage
        title={t("Backup and import")}
        detail={
          can("DEVICE_STORAGE")
            ? t("Export everything, keep a backup folder, bring notes in.")
            : t("Export everything, bring notes in.")
        }
        href={BACKUP_HREF}
      />
    ),
  },
];
