import type { Feature } from "../../kernel/feature.ts";
import type { Server } from "../../kernel/platform/platform.ts";
import { previewRoutes } from "./routes.ts";

export const previewsFeature = (server: Server): Feature => ({
  routes: previewRoutes(server),
});
