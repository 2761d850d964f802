import { PanelRight } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import type { PagePart } from "../../notes/registries.ts";
import { panels } from "../../notes/registries.ts";
import { IconButton } from "../../ui/Button.tsx";
import { lazy } from "../../ui/lazy.tsx";
import { panelOpen, showsPanel, togglePanel } from "./panel-state.ts";

const SidePanel = lazy(async () => {
  const [loaded] = await Promise.all([import("./SidePanel.tsx"), panels.load()]);
  return loaded.SidePanel;
});

const PanelButton = () => (
  <IconButton icon={PanelRight} label={t("Side panel")} aria-pressed={panelOpen.value} onClick={togglePanel} />
);

export const pageParts = (): PagePart[] => [
  { place: "bar", order: 40, when: ({ note }) => !note.locked, Component: PanelButton },
  { place: "below", order: 50, when: showsPanel, Component: SidePanel },
];
