import { Globe, User, Users } from "lucide-preact";
import type { Visibility } from "../../../worker/contract/notes.ts";
import { can, instance } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import type { NewNote } from "../../notes/drafts/new-note.ts";
import { Menu } from "../../ui/Menu.tsx";

export const audiences = () => ({
  PRIVATE: { icon: User, label: t("Private"), detail: t("Only you.") },
  PROTECTED: {
    icon: Users,
    label: t("Members"),
    detail: can("PROFILES")
      ? t("Every profile on this device.")
      : can("LINKED")
        ? t("Everyone with an account on your server.")
        : t("Everyone with an account here."),
  },
  PUBLIC: {
    icon: Globe,
    label: t("Public"),
    detail: instance.value?.publicAccess
      ? t("Anyone, without signing in.")
      : t("Anyone, once an admin turns public access on."),
  },
});

/** Public is on offer only where the public can read, or for a note that is so already. */
export const offered = (current: Visibility): Visibility[] =>
  instance.value?.publicAccess || current === "PUBLIC" ? ["PRIVATE", "PROTECTED", "PUBLIC"] : ["PRIVATE", "PROTECTED"];

export function AudienceBadge({ visibility, isBrief }: { visibility: Visibility; isBrief?: boolean }) {
  const { icon: Icon, label, detail } = audiences()[visibility];
  return (
    <span class="note-badge audience" title={detail}>
      <Icon /> <span class={isBrief ? "visually-hidden" : "clip"}>{label}</span>
    </span>
  );
}

interface MenuProps {
  value: Visibility;
  choices?: Visibility[];
  onChange(value: Visibility): void;
}

export function VisibilityMenu({ value, choices = offered(value), onChange }: MenuProps) {
  const { icon, label } = audiences()[value];
  const items = () => choices.map((visibility) => ({ ...audiences()[visibility], run: () => onChange(visibility) }));
  return <Menu label={t("Who can read it: {audience}", { audience: label })} icon={icon} items={items} />;
}

export const DraftVisibility = ({ draft }: { draft: NewNote }) => (
  <VisibilityMenu value={draft.visibility()} onChange={(visibility) => draft.amend({ visibility })} />
);
