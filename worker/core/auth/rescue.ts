import { ApiError } from "../../contract/errors.ts";
import type { Services } from "../services.ts";
import { findAdmin, requireUser } from "../users/users.ts";
import { setPassword } from "./passwords.ts";
import { endSessions } from "./sessions.ts";
import { removeTotp } from "./totp.ts";

/** For whoever has the server's files: a new password, no second step, and no old session. Gives the username. */
export async function rescue(
  { platform: { sql }, store, auth }: Services,
  username: string | undefined,
  password: string,
) {
  const user = username ? requireUser(sql, username) : findAdmin(sql);
  if (!user) throw new ApiError("notFound", "There is no account yet. The first one to sign up becomes the admin.");
  if (user.state !== "NORMAL")
    throw new ApiError("precondition", `${user.username} is archived. An admin can restore the account.`);
  const hash = await auth.passwords.hash(password);
  store.write(() => {
    setPassword(sql, user.id, hash);
    removeTotp(sql, user.id);
    endSessions(sql, user.id);
  });
  auth.throttle.clear();
  return user.username;
}
