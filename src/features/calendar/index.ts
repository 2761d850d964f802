import { sidebarBrowse } from "../../ui/registries.ts";
import { Calendar } from "./Calendar.tsx";

sidebarBrowse.add({ order: 10, Component: Calendar });
