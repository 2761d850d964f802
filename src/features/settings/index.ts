import { Settings } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import { lazy } from "../../ui/lazy.tsx";
import { commands, screens, settingsRows, sidebarLinks } from "../../ui/registries.ts";

const SettingsPage = lazy(async () => {
  const [loaded] = await Promise.all([import("./SettingsPage.tsx"), settingsRows.load()]);
  return loaded.SettingsPage;
});

screens.add({ path: "/settings", Screen: SettingsPage });
sidebarLinks.add({ order: 70, path: "/settings", label: () => t("Settings"), icon: Settings, keys: "Alt-g s" });

const entries = () => import("./entries.tsx");

commands.add(entries);
settingsRows.add(entries);
