import { CalendarHeart, Shuffle } from "lucide-preact";
import { t } from "../../locales/i18n.ts";
import type { Command } from "../../ui/registries.ts";
import { navigate } from "../../ui/router.ts";
import { onThisDayHref, openRandomNote } from "./RevisitButtons.tsx";

export const commands = (): Command[] => [
  { order: 110, label: t("On this day"), icon: CalendarHeart, keys: "Alt-g d", run: () => navigate(onThisDayHref()) },
  { order: 120, label: t("Random note"), icon: Shuffle, keys: "Alt-g r", run: openRandomNote },
];
