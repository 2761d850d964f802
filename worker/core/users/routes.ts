import { ApiError } from "../../contract/errors.ts";
import { CurrentUser, ProfileInput, User, UserStats } from "../../contract/users.ts";
import { MaskQuery, maskOf } from "../http/mask.ts";
import { route } from "../http/route.ts";
import { userStats } from "./stats.ts";
import { PROFILE_FIELDS, presentUser, profileOf, requireSelf, requireUser, writeProfile } from "./users.ts";

export const userRoutes = [
  route({
    method: "GET",
    path: "/api/v1/auth/me",
    reply: CurrentUser,
    handle: ({ sql, actor }) => ({ user: presentUser(requireUser(sql, actor.username)) }),
  }),
  route({
    method: "GET",
    path: "/api/v1/users/{username}",
    reply: User,
    handle: ({ sql, params }) => presentUser(requireUser(sql, params.username)),
  }),
  route({
    method: "PATCH",
    path: "/api/v1/users/{username}",
    query: MaskQuery,
    body: ProfileInput,
    reply: User,
    handle(call) {
      const mask = maskOf(call, User);
      const fixed = [...mask].find((field) => field !== "name" && !Object.hasOwn(ProfileInput.shape, field));
      if (fixed) throw new ApiError("invalid", `${fixed.slice(0, 100)}: it cannot be changed.`);
      call.write((transaction) => {
        const user = requireSelf(call);
        const profile = profileOf(user);
        for (const field of PROFILE_FIELDS) if (mask.has(field)) profile[field] = call.body[field] ?? "";
        writeProfile(transaction, user, profile);
        return null;
      });
      return presentUser(requireSelf(call));
    },
  }),
  route({
    method: "GET",
    path: "/api/v1/users/{username}:getStats",
    reply: UserStats,
    handle: ({ sql, params }) => userStats(sql, requireUser(sql, params.username)),
  }),
];
