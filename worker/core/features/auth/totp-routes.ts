import { ApiError } from "../../../contract/errors.ts";
import { loaded } from "../../../contract/loaded.ts";
import { message } from "../../../contract/message.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { readInstanceSetting } from "../../model/users/instance-settings.ts";
import { requireSelf, requireSelfOrAdmin } from "../../model/users/users.ts";
import { authOf } from "./auth.ts";
import { confirmCaller, isConfirmedByProvider } from "./confirm.ts";
import { passwordHashOf } from "./passwords.ts";
import { hasTotp, removeTotp, renewRecoveryCodes, takeCode, wrongCode } from "./totp.ts";

const MAX_FAILURES = 10;

export const totpRoutes = [
  route("GET users/{username}/credentials", (call) => {
    const { sql } = call;
    const { id } = requireSelfOrAdmin(call);
    const codes = sql.get<{ count: number }>(
      "SELECT json_array_length(recovery_codes) AS count FROM totp WHERE user_id = ?",
      [id],
    );
    return {
      hasPassword: !!passwordHashOf(sql, id),
      hasTotp: hasTotp(sql, id),
      recoveryCodesLeft: codes?.count ?? 0,
      confirmedByProvider: (id === call.actor.id && isConfirmedByProvider(call)) || undefined,
    };
  }),
  route("POST users/{username}/totp:begin", async (call) => {
    const { TOTP } = await loaded(import("otpauth"));
    const { sql, store } = call;
    const user = requireSelf(call);
    await confirmCaller(call);
    if (hasTotp(sql, user.id)) {
      throw new ApiError(
        "precondition",
        message("auth.totp-already-on", "Two-step sign-in is on already. Turn it off first."),
      );
    }
    const issuer = readInstanceSetting(sql, "GENERAL").customProfile.title || "Satchel";
    const totp = new TOTP({ issuer: issuer.replaceAll(":", " "), label: user.username });
    store.write(() =>
      sql.run("INSERT OR REPLACE INTO totp (user_id, secret) VALUES (?, ?)", [user.id, totp.secret.base32]),
    );
    return { secret: totp.secret.base32, uri: totp.toString() };
  }),
  // For a user who has it on already, this gives new recovery codes.
  route("POST users/{username}/totp:confirm", async (call) => {
    const { id } = requireSelf(call);
    await confirmCaller(call);
    await requireCode(call, id);
    return { recoveryCodes: renewRecoveryCodes(call.store, call.actor.id) };
  }),
  route("POST users/{username}/totp:disable", async (call) => {
    const { id } = requireSelfOrAdmin(call);
    await confirmCaller(call);
    // An admin does this for someone who has lost their codes.
    if (id === call.actor.id && hasTotp(call.sql, id)) await requireCode(call, id);
    call.store.write(() => removeTotp(call.sql, id));
    return {};
  }),
];

async function requireCode(call: Call<"", unknown, { code: string }>, userId: number): Promise<void> {
  const { platform, store, body } = call;
  const auth = authOf(call);
  const forgive = auth.throttle.attempt([[`code ${userId}`, MAX_FAILURES]]);
  if (!(await takeCode(platform, store, userId, body.code))) throw wrongCode();
  forgive();
}
