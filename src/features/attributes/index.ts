import { panels } from "../../notes/registries.ts";

panels.add(() => import("./AttributeList.tsx"));
