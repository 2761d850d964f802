import { runningImport } from "../../api/host.ts";
import { lazy } from "../../ui/lazy.tsx";
import { pageBarStatus, sidebarStatus, watchers } from "../../ui/registries.ts";

const ImportLine = lazy(async () => (await import("./Indicator.tsx")).ImportLine);
const ImportSign = lazy(async () => (await import("./Indicator.tsx")).ImportSign);

const isImporting = () => !!runningImport.value;

sidebarStatus.add({ order: 10, when: isImporting, Component: ImportLine });
pageBarStatus.add({ order: 10, when: isImporting, Component: ImportSign });
watchers.add({ needs: "user", start: async () => (await import("./watch-imports.ts")).watchImports() });
