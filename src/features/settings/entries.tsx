import { Moon, Sun } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import { setPreferences } from "../../ui/preferences.ts";
import type { Command, SettingsRow } from "../../ui/registries.ts";
import { PreferenceChoice } from "../../ui/settings/PreferenceChoice.tsx";
import { LanguageSetting } from "./LanguageSetting.tsx";

export const commands = (): Command[] => [
  { order: 250, label: t("Light theme"), icon: Sun, run: () => setPreferences({ theme: "light" }) },
  { order: 260, label: t("Dark theme"), icon: Moon, run: () => setPreferences({ theme: "dark" }) },
];

export const settingsRows = (): SettingsRow[] => [
  { group: "appearance", order: 10, content: <LanguageSetting /> },
  { group: "appearance", order: 20, content: <Appearance /> },
];

const Appearance = () => (
  <>
    <PreferenceChoice
      name="theme"
      title={t("Theme")}
      options={{ system: t("As the system"), light: t("Light"), dark: t("Dark") }}
    />
    <PreferenceChoice
      name="textSize"
      title={t("Text size")}
      options={{ small: t("Small"), medium: t("Medium"), large: t("Large"), huge: t("Very large") }}
    />
    <PreferenceChoice name="layout" title={t("Layout")} options={{ list: t("List"), masonry: t("Masonry") }} />
    <PreferenceChoice
      name="weekStart"
      title={t("Week starts on")}
      options={{ auto: t("As the region"), saturday: t("Saturday"), sunday: t("Sunday"), monday: t("Monday") }}
    />
  </>
);
