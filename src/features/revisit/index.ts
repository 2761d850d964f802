import { commands, sidebarBrowse } from "../../ui/registries.ts";
import { RevisitButtons } from "./RevisitButtons.tsx";

sidebarBrowse.add({ order: 20, Component: RevisitButtons });
commands.add(() => import("./entries.ts"));
