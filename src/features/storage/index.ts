import { lazy } from "../../ui/lazy.tsx";
import { screens, settingsRows } from "../../ui/registries.ts";

const StoragePage = lazy(async () => (await import("./StoragePage.tsx")).StoragePage);

screens.add({ path: "/settings/storage", Screen: StoragePage });
settingsRows.add(() => import("./entries.tsx"));
