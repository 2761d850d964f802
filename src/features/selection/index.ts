import { noteCommands } from "../../notes/registries.ts";

noteCommands.add(() => import("./entries.ts"));
