import { CurrentUser, User, UserStats } from "../../contract/users.ts";
import { route } from "../http/route.ts";
import { userStats } from "./stats.ts";
import { presentUser, requireUser } from "./users.ts";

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
    method: "GET",
    path: "/api/v1/users/{username}:getStats",
    reply: UserStats,
    handle: ({ sql, params }) => userStats(sql, requireUser(sql, params.username)),
  }),
];
