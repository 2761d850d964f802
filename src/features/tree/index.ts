import { noteCommands, pageParts } from "../../notes/registries.ts";
import { lazy } from "../../ui/lazy.tsx";
import { commands, sidebarTree } from "../../ui/registries.ts";

const Tree = lazy(async () => (await import("./Tree.tsx")).Tree);

sidebarTree.add({ Component: Tree });

const entries = () => import("./entries.tsx");

commands.add(entries);
noteCommands.add(entries);
pageParts.add(entries);
