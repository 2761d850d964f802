import type { Feature } from "../../kernel/feature.ts";
import { pruning } from "../../kernel/jobs/chores.ts";
import { invitationRoutes } from "./invitations.ts";
import { endRevokedRequests } from "./open-requests.ts";
import { profileRoutes } from "./profile-routes.ts";
import { authRoutes } from "./routes.ts";
import { pruneSessions } from "./sessions.ts";
import { tokenRoutes } from "./token-routes.ts";
import { totpRoutes } from "./totp-routes.ts";

export const authFeature: Feature = {
  routes: [...tokenRoutes, ...totpRoutes],
  chores: [pruning(pruneSessions)],
  async middleware(route, call, next) {
    const reply = await next(call);
    if (route.mayRevoke) endRevokedRequests(call);
    return reply;
  },
};

export const profilesFeature: Feature = {
  routes: [...authRoutes(), ...profileRoutes],
};

export const invitationsFeature: Feature = {
  routes: invitationRoutes,
};
