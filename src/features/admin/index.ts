import { isAdmin, isSessionKnown } from "../../api/session.ts";
import { lazy } from "../../ui/lazy.tsx";
import { screens, settingsRows } from "../../ui/registries.ts";

const MembersPage = lazy(async () => (await import("./MembersPage.tsx")).MembersPage);
const InstancePage = lazy(async () => (await import("./InstancePage.tsx")).InstancePage);

const isKnownAdmin = () => isSessionKnown() && isAdmin();

screens.add({ path: "/settings/members", when: isKnownAdmin, Screen: MembersPage });
screens.add({ path: "/settings/instance", when: isKnownAdmin, Screen: InstancePage });
settingsRows.add(() => import("./settings-rows.tsx"));
