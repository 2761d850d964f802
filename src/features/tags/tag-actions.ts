import { Palette, Pencil, Pin, PinOff, Trash2 } from "lucide-preact";
import { patchTagStyle } from "../../api/settings.ts";
import { t } from "../../locales/i18n.ts";
import type { MenuItem } from "../../ui/Menu.tsx";
import { showError } from "../../ui/toasts.ts";
import { openColors, openRemove, openRename } from "./TagDialogs.tsx";
import type { TagNode } from "./tag-tree.ts";

export const tagActions = ({ tag, pinned }: TagNode): MenuItem[] => [
  {
    label: pinned ? t("Unpin") : t("Pin"),
    icon: pinned ? PinOff : Pin,
    run: () => patchTagStyle(tag, { pinned: !pinned }).catch(showError),
  },
  { label: t("Colour"), icon: Palette, run: () => openColors(tag) },
  { label: t("Rename or merge"), icon: Pencil, run: () => openRename(tag) },
  { label: t("Remove from all notes"), icon: Trash2, danger: true, run: () => openRemove(tag) },
];
