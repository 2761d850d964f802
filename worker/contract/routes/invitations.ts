import { z } from "zod";
import { CheckedInvitation, InvitationInput, InvitationList, NewInvitation } from "../auth.ts";
import { InvitationSecret } from "../users.ts";
import { Empty } from "../wire.ts";
import type { RouteTable } from "./spec.ts";

export const INVITATION_ROUTES = {
  "GET invitations": {
    only: "server",
    access: "admin",
    reply: InvitationList,
  },
  "POST invitations": {
    only: "server",
    access: "admin",
    body: InvitationInput,
    isBodyOptional: true,
    reply: NewInvitation,
  },
  "POST invitations:check": {
    only: "server",
    access: "anyone",
    isSecret: true,
    body: z.object({ invitation: InvitationSecret }),
    reply: CheckedInvitation,
  },
  "DELETE invitations/{id}": {
    only: "server",
    access: "admin",
    reply: Empty,
  },
} satisfies RouteTable;
