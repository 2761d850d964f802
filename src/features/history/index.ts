import { noteCommands, panels } from "../../notes/registries.ts";

const entries = () => import("./entries.tsx");

noteCommands.add(entries);
panels.add(entries);
