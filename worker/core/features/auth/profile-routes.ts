import { route } from "../../kernel/http/route.ts";
import { presentUser, USERS, type UserRow } from "../../model/users/users.ts";
import { passwordHashOf } from "./passwords.ts";

/** A device offers its profiles to pick from. A server does not say who has an account. */
export const profileRoutes = [
  route("GET auth/profiles", ({ sql, actor }) => ({
    profiles: sql
      .all<UserRow>(`${USERS} WHERE state = 'NORMAL' AND NOT is_remote ORDER BY id`)
      .map((user) => ({ user: presentUser(user, actor), hasPassword: !!passwordHashOf(sql, user.id) })),
  })),
];
