import "./search-options.css";
import { BookmarkPlus, BookOpen, Download, Table2 } from "lucide-preact";
import { filterFor } from "../../../worker/contract/view-filter.ts";
import { useViews } from "../../api/views.ts";
import { t } from "../../locales/i18n.ts";
import { LockedHint } from "../../notes/protection/Locked.tsx";
import { Button, IconButton } from "../../ui/Button.tsx";
import { href } from "../../ui/href.ts";
import { navigate, route, setParams } from "../../ui/router.ts";
import { Select } from "../../ui/Select.tsx";
import { startExport } from "../export/start-export.tsx";
import { orderLabels, viewOrderOf } from "../search/orders.ts";
import { openViewDialog } from "../views/open-view-dialog.tsx";

export function SearchOptions({ q, filter, state }: { q: string; filter?: string; state: "NORMAL" | "ARCHIVED" }) {
  const asFilter = filterFor(state === "ARCHIVED" ? `${q} is:archived` : q, filter);
  const orderBy = viewOrderOf(route.value.params.get("order"));
  const saved = useViews().find((view) => view.filter === asFilter && (view.orderBy ?? "") === orderBy);
  const date = /^on:(\d{4}(-\d\d){1,2})$/.exec(q)?.[1];
  return (
    <>
      <div class="row search-options on-screen">
        <Select<string>
          label={t("Order")}
          value={route.value.params.get("order") ?? ""}
          options={orderLabels()}
          onChange={(order) => setParams({ order })}
        />
        <span class="grow clip hint" dir="auto">
          {saved?.title ?? filter}
        </span>
        {!saved && (
          <Button
            variant="quiet"
            icon={BookmarkPlus}
            onClick={() => openViewDialog({ title: q, filter: asFilter, orderBy })}
          >
            {t("Save as view")}
          </Button>
        )}
        {date ? (
          <IconButton icon={BookOpen} label={t("Open in the journal")} onClick={() => navigate(`#/journal/${date}`)} />
        ) : (
          !filter &&
          state === "NORMAL" && (
            <IconButton
              icon={Table2}
              label={t("Show as a table, board or calendar")}
              onClick={() => navigate(href("/collection", { q }))}
            />
          )
        )}
        <IconButton icon={Download} label={t("Export these notes")} onClick={() => startExport({ q, filter, state })} />
      </div>
      {!date && <LockedHint />}
    </>
  );
}
