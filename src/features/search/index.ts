import { commands } from "../../ui/registries.ts";

commands.add(() => import("./entries.ts"));
