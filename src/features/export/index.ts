import { noteCommands } from "../../notes/registries.ts";
import { commands } from "../../ui/registries.ts";

const entries = () => import("./entries.ts");

commands.add(entries);
noteCommands.add(entries);
