import { ownsStorage } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import type { SettingsRow } from "../../ui/registries.ts";
import { SettingPage } from "../../ui/settings/Setting.tsx";

export const settingsRows = (): SettingsRow[] => [
  {
    group: "device",
    order: 20,
    content: ownsStorage() && (
      <SettingPage
        title={t("Storage")}
        detail={t("Space used, integrity check and compacting.")}
        href="#/settings/storage"
      />
    ),
  },
];
