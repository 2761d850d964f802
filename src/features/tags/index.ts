import { shellParts, sidebarBrowse } from "../../ui/registries.ts";
import { TagColors } from "./TagColors.tsx";
import { TagList } from "./TagList.tsx";

sidebarBrowse.add({ order: 40, Component: TagList });
shellParts.add({ Component: TagColors });
