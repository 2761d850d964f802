import "../../ui/page/section-title.css";
import "./collections.css";
import {
  CalendarDays,
  Columns3,
  LayoutGrid,
  List,
  type LucideIcon,
  MapPinned,
  Presentation,
  Table2,
} from "lucide-preact";
import type { ComponentChildren, ComponentType } from "preact";
import { t } from "../../locales/i18n.ts";
import { IconButton } from "../../ui/Button.tsx";
import { lazy } from "../../ui/lazy.tsx";
import { BoardView } from "./BoardView.tsx";
import { CalendarView } from "./CalendarView.tsx";
import type { ViewProps } from "./collection.ts";
import { GridView, ListView } from "./simple-views.tsx";
import { TableView } from "./TableView.tsx";

const MapView = lazy<ViewProps>(async () => (await import("./map/MapView.tsx")).MapView);
const SlidesView = lazy<ViewProps>(async () => (await import("./slides/SlidesView.tsx")).SlidesView);

interface View {
  label: string;
  icon: LucideIcon;
  Body: ComponentType<ViewProps>;
  /** It may be wider than a note. */
  wide?: boolean;
}

const views = () =>
  new Map<string, View>([
    ["list", { label: t("List"), icon: List, Body: ListView }],
    ["grid", { label: t("Grid"), icon: LayoutGrid, Body: GridView }],
    ["table", { label: t("Table"), icon: Table2, Body: TableView, wide: true }],
    ["board", { label: t("Board"), icon: Columns3, Body: BoardView, wide: true }],
    ["calendar", { label: t("Calendar"), icon: CalendarDays, Body: CalendarView, wide: true }],
    ["map", { label: t("Map"), icon: MapPinned, Body: MapView, wide: true }],
    ["presentation", { label: t("Presentation"), icon: Presentation, Body: SlidesView }],
  ]);

export function Collection({ title, actions, ...props }: ViewProps & { title: string; actions?: ComponentChildren }) {
  const asked = props.settings.viewType.toLowerCase();
  const current = views().has(asked) ? asked : "list";
  const { Body = ListView, wide } = views().get(current) ?? {};
  return (
    <section class={wide ? "collection stack wide" : "collection stack"} aria-label={title}>
      <header>
        <h2 class="grow clip section-title">{title}</h2>
        <div class="collection-views">
          {[...views()].map(([view, { label, icon }]) => (
            <IconButton
              key={view}
              icon={icon}
              label={label}
              aria-pressed={view === current}
              onClick={() => props.change("viewType", view)}
            />
          ))}
        </div>
        {actions}
      </header>
      <Body {...props} />
    </section>
  );
}
