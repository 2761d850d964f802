import { h } from "preact";
import { hasOthers, isSessionKnown, me } from "../../api/session.ts";
import { lazy } from "../../ui/lazy.tsx";
import { screens, settingsRows, sidebarStatus } from "../../ui/registries.ts";

const AccountPage = lazy(async () => (await import("./AccountPage.tsx")).AccountPage);
const IntegrationsPage = lazy(async () => (await import("./IntegrationsPage.tsx")).IntegrationsPage);
const AccountLine = lazy(async () => (await import("./AccountLine.tsx")).AccountLine);

screens.add({
  path: "/settings/account",
  when: isSessionKnown,
  Screen: () => me.value && h(AccountPage, { user: me.value }),
});
screens.add({
  path: "/settings/integrations",
  when: isSessionKnown,
  Screen: () => me.value && h(IntegrationsPage, { user: me.value }),
});
sidebarStatus.add({ order: 50, when: hasOthers, Component: AccountLine });
settingsRows.add(() => import("./settings-rows.tsx"));
