import type { Feature } from "../../kernel/feature.ts";
import type { Server } from "../../kernel/platform/platform.ts";
import { authRoutes } from "../auth/routes.ts";
import { checkWitness, issueWitness } from "../restore/witness.ts";
import { identityRoutes, signInWithProvider } from "./identities.ts";
import { providerRoutes } from "./provider-routes.ts";

export const ssoFeature = (server: Server): Feature => ({
  routes: [
    ...authRoutes({ withProvider: signInWithProvider(server), issueWitness, checkWitness }),
    ...providerRoutes(server),
    ...identityRoutes(server),
  ],
});
