import { can } from "../../api/session.ts";
import { lazy } from "../../ui/lazy.tsx";
import { commands, screens, settingsRows, sidebarStatus, watchers } from "../../ui/registries.ts";
import { BackupLine } from "./BackupLine.tsx";

const BackupPage = lazy(async () => (await import("./BackupPage.tsx")).BackupPage);

screens.add({ path: "/settings/backup", Screen: BackupPage });
sidebarStatus.add({ order: 40, when: () => can("DEVICE_STORAGE"), Component: BackupLine });
watchers.add({ needs: "device", start: async () => (await import("./watch-backup.ts")).watchBackup() });

const entries = () => import("./entries.tsx");

commands.add(entries);
settingsRows.add(entries);
