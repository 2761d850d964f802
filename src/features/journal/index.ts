import { BookOpen } from "lucide-preact";
import { h } from "preact";
import { t } from "../../locales/i18n.ts";
import { pageParts } from "../../notes/registries.ts";
import { lazy } from "../../ui/lazy.tsx";
import { commands, screens, sidebarLinks } from "../../ui/registries.ts";

const JournalPage = lazy(async () => (await import("./JournalPage.tsx")).JournalPage);

screens.add({ path: /^\/journal(?:\/([^/]*)|$)/, Screen: ({ match }) => h(JournalPage, { date: match || undefined }) });
sidebarLinks.add({ order: 20, path: "/journal", label: () => t("Journal"), icon: BookOpen, keys: "Alt-g j" });

const entries = () => import("./entries.tsx");

commands.add(entries);
pageParts.add(entries);
