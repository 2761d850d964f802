import { Compass, Inbox } from "lucide-preact";
import { h } from "preact";
import { hasOthers, isSessionKnown, me } from "../../api/session.ts";
import { t } from "../../locales/i18n.ts";
import { cardBylines, cardFooters, composerControls, noteCommands, pageParts } from "../../notes/registries.ts";
import { lazy } from "../../ui/lazy.tsx";
import { drawerBadges, screens, settingsRows, sidebarLinks } from "../../ui/registries.ts";

const ExplorePage = lazy(async () => (await import("./SharedNotes.tsx")).ExplorePage);
const ProfilePage = lazy(async () => (await import("./SharedNotes.tsx")).ProfilePage);
const InboxPage = lazy(async () => (await import("./InboxPage.tsx")).InboxPage);
const UnreadCount = lazy(async () => (await import("./Unread.tsx")).UnreadCount);
const UnreadDot = lazy(async () => (await import("./Unread.tsx")).UnreadDot);
const Byline = lazy(async () => (await import("./CardParts.tsx")).Byline);
const Responses = lazy(async () => (await import("./CardParts.tsx")).Responses);
const DraftVisibility = lazy(async () => (await import("./visibility.tsx")).DraftVisibility);

screens.add({ path: "/explore", isPublic: true, Screen: ExplorePage });
screens.add({ path: /^\/u\/([\w-]+)$/, isPublic: true, Screen: ({ match }) => h(ProfilePage, { username: match }) });
screens.add({ path: "/inbox", when: isSessionKnown, Screen: InboxPage });
sidebarLinks.add({
  order: 80,
  path: "/explore",
  label: () => t("Explore"),
  icon: Compass,
  keys: "Alt-g x",
  when: hasOthers,
});
sidebarLinks.add({
  order: 90,
  path: "/inbox",
  label: () => t("Inbox"),
  icon: Inbox,
  keys: "Alt-g i",
  when: hasOthers,
  Badge: UnreadCount,
});
drawerBadges.add({ order: 10, when: () => me.value && hasOthers(), Component: UnreadDot });
cardBylines.add({ order: 10, when: hasOthers, Component: Byline });
cardFooters.add({
  order: 10,
  when: ({ note }) => hasOthers() || note.commentCount > 0 || note.reactions.length > 0,
  Component: Responses,
});
composerControls.add({
  order: 20,
  when: ({ draft }) => hasOthers() && !draft.commentOn && !draft.extras.value.protected,
  Component: DraftVisibility,
});

const entries = () => import("./entries.tsx");

noteCommands.add(entries);
pageParts.add(entries);
settingsRows.add(entries);
