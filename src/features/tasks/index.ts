import { ListTodo } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import { lazy } from "../../ui/lazy.tsx";
import { screens, sidebarLinks } from "../../ui/registries.ts";

const TasksPage = lazy(async () => (await import("./TasksPage.tsx")).TasksPage);

screens.add({ path: "/tasks", Screen: TasksPage });
sidebarLinks.add({ order: 30, path: "/tasks", label: () => t("Tasks"), icon: ListTodo, keys: "Alt-g t" });
