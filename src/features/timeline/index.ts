import { Archive, NotebookText } from "lucide-preact";
import { h } from "preact";
import { t } from "../../locales/i18n.ts";
import { commands, screens, sidebarLinks } from "../../ui/registries.ts";
import { StartNote, Timeline } from "./Timeline.tsx";

screens.add({ path: "/", Screen: () => h(Timeline, { state: "NORMAL" }) });
screens.add({ path: "/archive", Screen: () => h(Timeline, { state: "ARCHIVED" }) });
screens.add({ path: "/new", Screen: StartNote });
sidebarLinks.add({ order: 10, path: "/", label: () => t("Notes"), icon: NotebookText, keys: "Alt-g n" });
sidebarLinks.add({ order: 50, path: "/archive", label: () => t("Archive"), icon: Archive, keys: "Alt-g a" });
commands.add(() => import("./entries.ts"));
