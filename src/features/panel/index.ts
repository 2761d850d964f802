import { pageParts, panels } from "../../notes/registries.ts";

pageParts.add(() => import("./entries.tsx"));
panels.add(() => import("./widgets.tsx"));
