import { can, hasOthers, me } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import type { SettingsRow } from "../../ui/registries.ts";
import { SettingPage } from "../../ui/settings/Setting.tsx";
import { ProfileSetting } from "./ProfileSetting.tsx";

export const settingsRows = (): SettingsRow[] => [
  { group: "you", order: 10, content: me.value && <ProfileSetting user={me.value} /> },
  {
    group: "you",
    order: 20,
    content: <SettingPage title={t("Account")} detail={describeAccount()} href="#/settings/account" />,
  },
  {
    group: "you",
    order: 30,
    content: can("WEBHOOKS") && (
      <SettingPage
        title={t("Integrations")}
        detail={t("Access tokens for other apps, and webhooks.")}
        href="#/settings/integrations"
      />
    ),
  },
];

function describeAccount(): string {
  if (can("LINKED")) return t("Password and two-step sign-in, on the server.");
  return hasOthers() ? t("Password, two-step sign-in and signing out.") : t("A password for this profile.");
}
