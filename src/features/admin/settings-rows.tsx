import { can, hasOthers, isAdmin } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import type { SettingsRow } from "../../ui/registries.ts";
import { SettingPage } from "../../ui/settings/Setting.tsx";

export const settingsRows = (): SettingsRow[] => [
  { group: can("LINKED") ? "server" : "device", order: 10, content: isAdmin() && <AdminLinks /> },
];

const AdminLinks = () => (
  <>
    {can("PROFILES") ? (
      <SettingPage
        title={t("Profiles")}
        detail={t("Give each person who uses this device notes of their own.")}
        href="#/settings/members"
      />
    ) : (
      <SettingPage title={t("Members")} detail={t("Add, archive and delete accounts.")} href="#/settings/members" />
    )}
    {hasOthers() && (
      <SettingPage
        title={t("Rules")}
        detail={t("The title, who may come in, limits, sign-in providers and S3.")}
        href="#/settings/instance"
      />
    )}
  </>
);
