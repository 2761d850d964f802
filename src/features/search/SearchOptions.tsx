import { BookmarkPlus, Download } from "lucide-preact";
import { useViews } from "../../api/views.ts";
import { Button, IconButton } from "../../ui/Button.tsx";
import { t } from "../../ui/i18n.ts";
import { route, setParams } from "../../ui/router.ts";
import { Select } from "../../ui/Select.tsx";
import { startExport } from "../export/start-export.tsx";
import { openViewDialog } from "../views/open-view-dialog.tsx";
import { filterFor } from "../views/view-links.ts";

export function SearchOptions({ q, filter, state }: { q: string; filter?: string; state: "NORMAL" | "ARCHIVED" }) {
  const asFilter = filterFor(state === "ARCHIVED" ? `${q} is:archived` : q, filter);
  const saved = useViews().find((view) => view.filter === asFilter);
  const orders = {
    "": t("Newest first"),
    oldest: t("Oldest first"),
    edited: t("Last edited"),
    relevance: t("Best match"),
  };
  return (
    <div class="row">
      <Select<string>
        label={t("Order")}
        value={route.value.params.get("order") ?? ""}
        options={orders}
        onChange={(order) => setParams({ order })}
      />
      <span class="grow clip hint">{saved?.title ?? filter}</span>
      {!saved && (
        <Button variant="quiet" icon={BookmarkPlus} onClick={() => openViewDialog({ title: q, filter: asFilter })}>
          {t("Save as view")}
        </Button>
      )}
      <IconButton icon={Download} label={t("Export these notes")} onClick={() => startExport({ q, filter, state })} />
    </div>
  );
}
