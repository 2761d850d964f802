import { Trash2 } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import { lazy } from "../../ui/lazy.tsx";
import { screens, sidebarLinks } from "../../ui/registries.ts";

const TrashPage = lazy(async () => (await import("./TrashPage.tsx")).TrashPage);

screens.add({ path: "/trash", Screen: TrashPage });
sidebarLinks.add({ order: 60, path: "/trash", label: () => t("Trash"), icon: Trash2, keys: "Alt-g b" });
