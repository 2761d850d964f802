import { sidebarBrowse } from "../../ui/registries.ts";
import { ViewList } from "./ViewList.tsx";

sidebarBrowse.add({ order: 30, Component: ViewList });
