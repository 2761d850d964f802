import "./people.css";
import { useInbox } from "../../api/people.ts";
import { formatNumber, t } from "../../locales/i18n.ts";

/** On a phone the inbox is in the drawer, so the drawer's button shows that something waits. */
export function UnreadDot() {
  const unread = useInbox().data?.pages[0]?.unreadCount;
  return unread ? <span class="unread-dot" role="img" aria-label={t("Unread notifications")} /> : null;
}

export function UnreadCount() {
  const unread = useInbox().data?.pages[0]?.unreadCount;
  if (!unread) return null;
  return (
    <span class="unread-count">
      {formatNumber(unread)} <span class="visually-hidden">{t("unread")}</span>
    </span>
  );
}
