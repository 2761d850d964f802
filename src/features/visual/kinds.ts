import { Globe, Network, Waypoints } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import type { NoteKind, ViewProps } from "../../notes/types/kind.ts";
import { lazy } from "../../ui/lazy.tsx";

const MindMapView = lazy<ViewProps>(async () => (await import("./mind-map/MindMapView.tsx")).MindMapView);
const MindMapPreview = lazy<ViewProps>(async () => (await import("./mind-map/MindMapView.tsx")).MindMapPreview);
const RelationMapView = lazy<ViewProps>(
  async () => (await import("./relation-map/RelationMapView.tsx")).RelationMapView,
);
const WebPageView = lazy<ViewProps>(async () => (await import("./web-page/WebPageView.tsx")).WebPageView);

export type VisualType = "MIND_MAP" | "RELATION_MAP" | "WEB_PAGE";

export const visualKinds = (): Record<VisualType, NoteKind> => ({
  MIND_MAP: {
    ...{ label: t("Mind map"), icon: Network, invitation: t("Write an outline…") },
    ...{ View: MindMapView, Preview: MindMapPreview },
  },
  RELATION_MAP: { label: t("Relation map"), icon: Waypoints, invitation: t("Add a note…"), View: RelationMapView },
  WEB_PAGE: { label: t("Web page"), icon: Globe, invitation: t("Paste an address…"), View: WebPageView },
});
