import { cpSync } from "node:fs";
import { authOf } from "../../../worker/core/features/auth/auth.ts";
import { clientOf } from "../../api/support/client.ts";
import { tokenFor } from "../../api/support/core.ts";
import { serveCore, temporaryFolder } from "../../api/support/server.ts";

export const NEW_PASSWORD = "chosen after the restore";

export function copyOf(folder) {
  const copy = temporaryFolder();
  cpSync(folder, copy, { recursive: true, preserveTimestamps: true });
  return copy;
}

export function start(data, options) {
  const warnings = [];
  const server = serveCore(
    { warn: (text) => warnings.push(text) },
    { data, instanceUrl: "https://notes.test", ...options },
  );
  const visitor = clientOf(server.fetch);
  const trySignIn = (username, password, totpCode) =>
    visitor.send("POST", "auth/signin", { passwordCredentials: { username, password }, totpCode });
  const signIn = async (...given) => clientOf(server.fetch, (await trySignIn(...given)).json.accessToken);
  const restoreCode = () => authOf(server.app.services).setupCode;
  return {
    ...server,
    visitor,
    warnings,
    trySignIn,
    signIn,
    restoreCode,
    as: (username, role = "USER") => clientOf(server.fetch, tokenFor(server.app, username, role)),
    isPaused: async () => !!(await visitor.get("instance/profile")).needsRestoreCode,
    async returnAsAdmin(username) {
      await visitor.post("auth/return", { username, restoreCode: restoreCode(), password: NEW_PASSWORD });
      return signIn(username, NEW_PASSWORD);
    },
  };
}

/** Stops a server, and starts one on a copy of its folder. */
export function restore(server, options) {
  server.stop();
  return start(copyOf(server.data), options);
}
