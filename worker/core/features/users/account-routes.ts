import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { User, UserChangeInput } from "../../../contract/users.ts";
import { maskOf } from "../../kernel/http/mask.ts";
import { route } from "../../kernel/http/route.ts";
import { PROFILE_FIELDS, writeProfile } from "../../model/users/profile.ts";
import { assertFreeUsername, insertUser, presentUser, requireSelfOrAdmin, userById } from "../../model/users/users.ts";
import { authOf } from "../auth/auth.ts";
import { confirmCaller } from "../auth/confirm.ts";
import { endAccess, pauseLinksAndWebhooks } from "../auth/end-access.ts";
import { spendInvitation } from "../auth/invitations.ts";
import { endRevokedRequests } from "../auth/open-requests.ts";
import { setPassword } from "../auth/passwords.ts";
import { changeAccount, hashOrNone, roleOfNewUser, setStanding } from "./account-rules.ts";
import { eraseSomeOf } from "./erase.ts";

const SIGN_UPS_PER_ADDRESS = 100;
const PatchFields = User.extend(UserChangeInput.shape);

/** Making, changing and deleting accounts. */
export const accountRoutes = [
  route("POST users", async (call) => {
    const { sql, actor, body } = call;
    const auth = authOf(call);
    const reply = (id: number) => presentUser(userById(sql, id), { id });
    const earlier = call.earlierResult();
    if (earlier) return reply(Number(earlier));
    if (actor.role !== "ADMIN") auth.throttle.attempt([[`sign-up ${call.address}`, SIGN_UPS_PER_ADDRESS]]);
    const role = roleOfNewUser(call);
    // A new admin could set anyone's password.
    if (role === "ADMIN" && actor.role === "ADMIN") await confirmCaller(call);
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
        // Asked again, because the first account or the invitation may have been taken while the password was hashed.
        const user = insertUser(transaction, body.username, roleOfNewUser(call));
        spendInvitation(sql, body.invitation);
        writeProfile(transaction, user, body);
        setPassword(sql, user.id, hash);
        return user.id;
      }),
    );
  }),
  route("PATCH users/{username}", async (call) => {
    const { sql, actor, body } = call;
    const reply = (id: number) => presentUser(userById(sql, id), actor);
    const earlier = call.earlierResult();
    if (earlier) return reply(Number(earlier));
    const mask = maskOf(call, PatchFields);
    const unknown = [...mask].find((field) => !Object.hasOwn(PatchFields.shape, field));
    if (unknown) {
      throw new ApiError(
        "invalid",
        message("user.unknown-field", 'updateMask: a user has no field "{field}".', { field: unknown.slice(0, 100) }),
      );
    }
    const target = requireSelfOrAdmin(call);
    // A client that sends back what it read has an empty password there, and does not mean to remove one.
    const setsPassword = mask.has("password") && (!!body.password || !call.bodyKeys.includes("name"));
    const makesAdmin = mask.has("role") && body.role === "ADMIN" && target.role !== "ADMIN";
    if (setsPassword && body.keepTokens && target.id !== actor.id) {
      throw new ApiError(
        "invalid",
        message("user.cannot-keep-tokens", "keepTokens: only someone who changes their own password can keep tokens."),
      );
    }
    if (setsPassword || (makesAdmin && actor.role === "ADMIN")) await confirmCaller(call);
    const hash = setsPassword ? await hashOrNone(call, body.password) : undefined;
    return reply(
      call.write((transaction) => {
        const user = requireSelfOrAdmin(call);
        const blanks = Object.fromEntries(PROFILE_FIELDS.map((field) => [field, ""]));
        const change = Object.fromEntries(Object.entries({ ...blanks, ...body }).filter(([field]) => mask.has(field)));
        changeAccount(call, transaction, user, change);
        if (setsPassword) {
          setPassword(sql, user.id, hash);
          endAccess(sql, user.id, { caller: actor, keepTokens: body.keepTokens });
          if (!body.keepTokens) pauseLinksAndWebhooks(sql, user.id);
        }
        return user.id;
      }),
    );
  }),
  route("DELETE users/{username}", async (call) => {
    const { sql, actor, store, platform } = call;
    if (call.earlierResult() === undefined) {
      requireSelfOrAdmin(call);
      await confirmCaller(call);
    }
    const id = call.write((transaction) => {
      const user = requireSelfOrAdmin(call);
      if (user.id !== actor.id && user.state !== "ARCHIVED") {
        throw new ApiError(
          "precondition",
          message("user.archive-first", "Archive this user first. Deleting erases all their notes and files for good."),
        );
      }
      setStanding(transaction, user, { state: "ARCHIVED" });
      return user.id;
    });
    endRevokedRequests(call);
    const isStillArchived = () => sql.get("SELECT 1 FROM users WHERE id = ? AND state = 'ARCHIVED'", [id]);
    while (isStillArchived() && store.write((transaction) => eraseSomeOf(transaction, id))) await platform.giveWay();
    return {};
  }),
];
