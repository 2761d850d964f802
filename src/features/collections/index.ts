import { noteCommands, pageParts } from "../../notes/registries.ts";
import { lazy } from "../../ui/lazy.tsx";
import { screens } from "../../ui/registries.ts";

const SearchCollection = lazy(async () => (await import("./SearchCollection.tsx")).SearchCollection);

screens.add({ path: "/collection", Screen: SearchCollection });

const entries = () => import("./entries.ts");

noteCommands.add(entries);
pageParts.add(entries);
