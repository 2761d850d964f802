import { isSessionKnown } from "../../api/session.ts";
import { lazy } from "../../ui/lazy.tsx";
import { commands, screens, settingsRows, watchers } from "../../ui/registries.ts";
import { catchInstallPrompt } from "./state.ts";

const InstallPage = lazy(async () => (await import("./InstallPage.tsx")).InstallPage);

catchInstallPrompt();

screens.add({ path: "/settings/install", when: isSessionKnown, Screen: InstallPage });
watchers.add({ needs: "device", start: async () => (await import("./watch-safekeeping.ts")).watchSafekeeping() });

const entries = () => import("./entries.tsx");

commands.add(entries);
settingsRows.add(entries);
