import { Bookmark, Pencil, Trash2 } from "lucide-preact";
import type { View } from "../../../worker/contract/views.ts";
import { deleteView, useViews } from "../../api/views.ts";
import { t } from "../../locales/i18n.ts";
import { href } from "../../ui/href.ts";
import { Menu } from "../../ui/Menu.tsx";
import { route } from "../../ui/router.ts";
import { actWithUndo } from "../../ui/toasts.ts";
import { openViewDialog } from "./open-view-dialog.tsx";
import { viewHref } from "./view-links.ts";

const actions = (view: View) => [
  { label: t("Edit"), icon: Pencil, run: () => openViewDialog(view) },
  {
    label: t("Delete"),
    icon: Trash2,
    danger: true,
    run: () =>
      actWithUndo(
        t("View deleted"),
        () => deleteView(view),
        async () => (await import("./save-search.ts")).saveViewOrNote({ ...view, name: undefined }),
      ),
  },
];

export function ViewList() {
  const views = useViews();
  const { path, params } = route.value;
  const here = href(path, {
    q: params.get("q")?.trim(),
    filter: params.get("filter") ?? undefined,
    order: params.get("order") ?? undefined,
  });
  if (views.length === 0) return null;
  return (
    <nav aria-label={t("Views")}>
      <h2 class="sidebar-heading">{t("Views")}</h2>
      <ul>
        {views.map((view) => (
          <li key={view.name} class="sidebar-row">
            <a class="sidebar-link" href={viewHref(view)} aria-current={viewHref(view) === here ? "page" : undefined}>
              <Bookmark />
              <span class="clip" dir="auto">
                {view.title}
              </span>
            </a>
            <Menu label={t("Actions for {name}", { name: view.title })} items={() => actions(view)} />
          </li>
        ))}
      </ul>
    </nav>
  );
}
