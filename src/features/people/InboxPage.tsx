import "./people.css";
import { CheckCheck, Inbox, X } from "lucide-preact";
import type { Notification } from "../../../worker/contract/notifications.ts";
import { call } from "../../api/client.ts";
import { nameOf, useInbox } from "../../api/people.ts";
import { ownName } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { Avatar } from "../../ui/Avatar.tsx";
import { Button, IconButton } from "../../ui/Button.tsx";
import { formatMoment } from "../../ui/dates.ts";
import { EmptyState } from "../../ui/EmptyState.tsx";
import { noteHref } from "../../ui/href.ts";
import { LoadError } from "../../ui/LoadError.tsx";
import { LoadMore } from "../../ui/LoadMore.tsx";
import { Page } from "../../ui/page/Page.tsx";
import { showError } from "../../ui/toasts.ts";

/** A snippet leaves mentions out, which makes “Hello , see this” of a greeting. */
const GAP_OF_A_MENTION = /^[,:] | (?=,|\.(?!\.))/g;

const markAllRead = async () => call("POST users/{username}/notifications:readAll", { name: await ownName() });

export function InboxPage() {
  const query = useInbox();
  const notifications = query.data?.pages.flatMap((page) => page.notifications);
  const bar = !!query.data?.pages[0]?.unreadCount && (
    <>
      <span class="grow" />
      <Button variant="quiet" icon={CheckCheck} onClick={() => markAllRead().catch(showError)}>
        {t("Mark all as read")}
      </Button>
    </>
  );
  return (
    <Page title={t("Inbox")} bar={bar}>
      {notifications?.map((notification) => (
        <Row key={notification.name} {...notification} />
      ))}
      {notifications?.length === 0 && (
        <EmptyState icon={Inbox} title={t("Nothing new")}>
          <p>{t("When someone comments on your note or names you with @, it shows here.")}</p>
          <a href="#/explore">{t("Go to Explore")}</a>
        </EmptyState>
      )}
      {query.error && <LoadError error={query.error} retry={query.refetch} />}
      <LoadMore query={query} onScroll />
    </Page>
  );
}

function Row({ name, status, senderUser, createTime, memoComment, memoMention }: Notification) {
  const { memo = "", relatedMemo, memoSnippet, relatedMemoSnippet = "" } = memoComment ?? memoMention ?? {};
  const isUnread = status === "UNREAD";
  const values = { name: nameOf(senderUser), note: relatedMemoSnippet };
  const markRead = () =>
    isUnread &&
    call("PATCH users/{username}/notifications/{id}", { name, body: { status: "ARCHIVED" } }).catch(showError);
  return (
    <div class={isUnread ? "notification card row unread" : "notification card row"}>
      <a class="row grow" href={noteHref(relatedMemo || memo)} onClick={markRead}>
        <Avatar user={senderUser} size={32} />
        <div class="grow">
          <p class="clip">
            {isUnread && <span class="visually-hidden">{t("Unread:")} </span>}
            <strong>
              {memoComment ? t("{name} commented on “{note}”", values) : t("{name} mentioned you", values)}
            </strong>
          </p>
          <p class="clip" dir="auto">
            {memoSnippet?.replace(GAP_OF_A_MENTION, "")}
          </p>
          <p class="hint">{formatMoment(new Date(createTime))}</p>
        </div>
      </a>
      <IconButton
        icon={X}
        label={t("Remove notification")}
        onClick={() => call("DELETE users/{username}/notifications/{id}", { name }).catch(showError)}
      />
    </div>
  );
}
