import { Compass, Inbox } from "lucide-preact";
import { t } from "../../locales/i18n.ts";

export const peopleScreens = () => [
  { path: "/explore", label: t("Explore"), icon: Compass, keys: "Alt-g x" },
  { path: "/inbox", label: t("Inbox"), icon: Inbox, keys: "Alt-g i" },
];
