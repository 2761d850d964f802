import { labelValue, SYNC_CONFLICT } from "../../../worker/contract/attribute-keys.ts";
import { can, isSessionKnown, me } from "../../api/session.ts";
import { cardNotices } from "../../notes/registries.ts";
import { lazy } from "../../ui/lazy.tsx";
import { commands, pageBarStatus, screens, settingsRows, sidebarStatus, watchers } from "../../ui/registries.ts";

const SyncPage = lazy(async () => (await import("./SyncPage.tsx")).SyncPage);
const SyncLine = lazy(async () => (await import("./Indicator.tsx")).SyncLine);
const SyncAlert = lazy(async () => (await import("./Indicator.tsx")).SyncAlert);
const ConflictFlag = lazy(async () => (await import("./ConflictFlag.tsx")).ConflictFlag);

screens.add({ path: "/settings/sync", when: isSessionKnown, Screen: SyncPage });
sidebarStatus.add({ order: 30, when: () => can("LINKED"), Component: SyncLine });
pageBarStatus.add({ order: 20, when: () => me.value && can("LINKED"), Component: SyncAlert });
cardNotices.add({ order: 10, when: ({ note }) => labelValue(note.attributes, SYNC_CONFLICT), Component: ConflictFlag });
watchers.add({ needs: "device", start: async () => (await import("./watch-sync.ts")).watchSync() });

const entries = () => import("./entries.tsx");

commands.add(entries);
settingsRows.add(entries);
