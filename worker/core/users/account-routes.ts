import { z } from "zod";
import { ApiError } from "../../contract/errors.ts";
import { User, UserInput } from "../../contract/users.ts";
import { BooleanParam, Empty } from "../../contract/wire.ts";
import { setPassword } from "../auth/passwords.ts";
import { endSessions } from "../auth/sessions.ts";
import { MaskQuery, maskOf } from "../http/mask.ts";
import { route } from "../http/route.ts";
import { changeAccount, hashOrNone, roleOfNewUser, setStanding } from "./account-rules.ts";
import { eraseSomeOf } from "./erase.ts";
import { PROFILE_FIELDS, writeProfile } from "./profile.ts";
import { assertFreeUsername, insertUser, presentUser, requireSelfOrAdmin, userById } from "./users.ts";

const SIGN_UPS_PER_ADDRESS = 100;

/** Making, changing and deleting accounts. */
export const accountRoutes = [
  route({
    method: "POST",
    path: "/api/v1/users",
    access: "anyone",
    isSecret: true,
    query: z.object({ validateOnly: BooleanParam.optional() }),
    body: UserInput.required({ username: true }),
    reply: User,
    async handle(call) {
      const { sql, actor, auth, body } = call;
      const reply = (id: number) => presentUser(userById(sql, id), { id });
      const earlier = call.earlierResult();
      if (earlier) return reply(Number(earlier));
      const role = roleOfNewUser(call, body);
      if (actor.role !== "ADMIN") auth.throttle.attempt([[`sign-up ${call.address}`, SIGN_UPS_PER_ADDRESS]]);
      assertFreeUsername(sql, body.username);
      const hash = await hashOrNone(call, body.password);
      if (call.query.validateOnly) {
        const blank = {
          id: 0,
          uid: "",
          display_name: "",
          description: "",
          create_time: 0,
          update_time: 0,
          hasAvatar: 0,
        };
        return presentUser(
          { ...blank, username: body.username, email: body.email ?? "", role, state: "NORMAL" },
          { id: 0 },
        );
      }
      return reply(
        call.write((transaction) => {
          // Asked again, because another first account may have been made while the password was hashed.
          const user = insertUser(transaction, body.username, roleOfNewUser(call, body));
          writeProfile(transaction, user, body);
          setPassword(sql, user.id, hash);
          return user.id;
        }),
      );
    },
  }),
  route({
    method: "PATCH",
    path: "/api/v1/users/{username}",
    isSecret: true,
    query: MaskQuery,
    body: UserInput,
    reply: User,
    async handle(call) {
      const { sql, actor, body } = call;
      const reply = (id: number) => presentUser(userById(sql, id), actor);
      const earlier = call.earlierResult();
      if (earlier) return reply(Number(earlier));
      const mask = maskOf(call, User);
      const unknown = [...mask].find((field) => !Object.hasOwn(User.shape, field));
      if (unknown) throw new ApiError("invalid", `updateMask: a user has no field "${unknown.slice(0, 100)}".`);
      requireSelfOrAdmin(call);
      // A client that sends back what it read has an empty password there, and does not mean to remove one.
      const setsPassword = mask.has("password") && (!!body.password || !call.bodyKeys.includes("name"));
      const hash = setsPassword ? await hashOrNone(call, body.password) : undefined;
      return reply(
        call.write((transaction) => {
          const user = requireSelfOrAdmin(call);
          const blanks = Object.fromEntries(PROFILE_FIELDS.map((field) => [field, ""]));
          const change = Object.fromEntries(
            Object.entries({ ...blanks, ...body }).filter(([field]) => mask.has(field)),
          );
          changeAccount(call, transaction, user, change);
          if (setsPassword) {
            setPassword(sql, user.id, hash);
            endSessions(sql, user.id, actor.sessionUid);
          }
          return user.id;
        }),
      );
    },
  }),
  route({
    method: "DELETE",
    path: "/api/v1/users/{username}",
    reply: Empty,
    async handle(call) {
      const { sql, actor, store, platform } = call;
      const id = call.write((transaction) => {
        const user = requireSelfOrAdmin(call);
        if (user.id !== actor.id && user.state !== "ARCHIVED") {
          throw new ApiError(
            "precondition",
            "Archive this user first. Deleting erases all their notes and files for good.",
          );
        }
        setStanding(transaction, user, { state: "ARCHIVED" });
        return user.id;
      });
      const isStillArchived = () => sql.get("SELECT 1 FROM users WHERE id = ? AND state = 'ARCHIVED'", [id]);
      while (isStillArchived() && store.write((transaction) => eraseSomeOf(transaction, id))) await platform.giveWay();
      return {};
    },
  }),
];
