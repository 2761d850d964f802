import { Paperclip } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import { lazy } from "../../ui/lazy.tsx";
import { screens, sidebarLinks } from "../../ui/registries.ts";

const FilesPage = lazy(async () => (await import("./FilesPage.tsx")).FilesPage);

screens.add({ path: "/files", Screen: FilesPage });
sidebarLinks.add({ order: 40, path: "/files", label: () => t("Files"), icon: Paperclip, keys: "Alt-g f" });
