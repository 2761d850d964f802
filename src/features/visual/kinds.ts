import { Globe, Network, Waypoints } from "lucide-preact";
import { t } from "../../ui/i18n.ts";
import type { NoteKind } from "../note-types/kind.ts";

export const visualKinds = (): Record<"MIND_MAP" | "RELATION_MAP" | "WEB_PAGE", NoteKind> => ({
  MIND_MAP: { label: t("Mind map"), icon: Network, invitation: t("Write an outline…") },
  RELATION_MAP: { label: t("Relation map"), icon: Waypoints, invitation: t("Add a note…") },
  WEB_PAGE: { label: t("Web page"), icon: Globe, invitation: t("Paste an address…") },
});
