import { z } from "zod";
import { CheckedInvitation, InvitationInput, InvitationList, NewInvitation } from "../auth.ts";
import { InvitationSecret } from "../users.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const INVITATION_ROUTES = {
  "GET invitations": {
    description: "Lists the invitations that can still be used.",
    only: "server",
    access: "admin",
    reply: InvitationList,
  },
  "POST invitations": {
    description: "Creates an invitation, whose link is `/#/?invitation={secret}`. Only a hash of the secret is kept.",
    only: "server",
    access: "admin",
    body: InvitationInput,
    isBodyOptional: true,
    reply: NewInvitation,
  },
  "POST invitations:check": {
    description:
      "Tells when an invitation ends, or answers 403 if it cannot be used. `username` is that of the paused " +
      "account which it opens, if any.",
    only: "server",
    access: "anyone",
    isSecret: true,
    body: z.object({ invitation: InvitationSecret }),
    reply: CheckedInvitation,
  },
  "DELETE invitations/{id}": {
    description: "Revokes an invitation.",
    only: "server",
    access: "admin",
    reply: Empty,
  },
} satisfies RouteTable;
