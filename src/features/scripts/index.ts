import { isSessionKnown } from "../../api/session.ts";
import { pageBodies, pageParts, panels } from "../../notes/registries.ts";
import { lazy } from "../../ui/lazy.tsx";
import { commands, screens, settingsRows, watchers } from "../../ui/registries.ts";

const ScriptsPage = lazy(async () => (await import("./ScriptsPage.tsx")).ScriptsPage);

screens.add({ path: "/settings/scripts", when: isSessionKnown, Screen: ScriptsPage });
watchers.add({ needs: "device", start: async () => (await import("./watch-scripts.ts")).watchScripts() });

const entries = () => import("./entries.tsx");

commands.add(entries);
pageParts.add(entries);
pageBodies.add(entries);
panels.add(entries);
settingsRows.add(entries);
