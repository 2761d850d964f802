import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { clientOf, PASSWORD } from "../../api/support/client.ts";

const COMMAND = "dist-server/satchel.js";

export function run(args, { input = "", env } = {}) {
  return new Promise((resolve) => {
    const done = (error, stdout, stderr) => resolve({ status: error?.code ?? 0, stdout, stderr });
    execFile(process.execPath, [COMMAND, ...args], { env: { ...process.env, ...env } }, done).stdin.end(input);
  });
}

/** The built `satchel server`, as a process of its own. */
export async function spawnServer(args, env, launcher = []) {
  const [program, ...rest] = [...launcher, process.execPath, COMMAND, "server", ...args];
  const child = spawn(program, rest, {
    env: { ...process.env, SATCHEL_PORT: "0", ...env },
  });
  const exited = once(child, "exit");
  let output = "";
  const origin = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
    child.stdout.once("data", () => resolve(/http:\/\/[^/]+/.exec(output)[0]));
    exited.then(() => reject(new Error(output)));
  });
  const withToken = (token) => clientOf((path, init) => fetch(new URL(path, `${origin}/api/v1/`), init), token);
  async function signIn(username, password = PASSWORD) {
    return withToken(
      (await withToken().post("auth/signin", { passwordCredentials: { username, password } })).accessToken,
    );
  }
  /** The first account is the admin, who adds the others. */
  async function signUp(username) {
    const { admin } = await withToken().get("instance/profile");
    const maker = admin ? await signIn(admin.username) : withToken();
    await maker.post("users", { username, password: PASSWORD });
    if (admin) await maker.post("auth/signout");
    return signIn(username);
  }
  /** After a restore, with the code that the server printed. */
  async function returnAsAdmin(username) {
    const restoreCode = /Restore code for an admin .*: (\S+)/.exec(output)[1];
    await withToken().post("auth/return", { username, restoreCode, password: PASSWORD });
    return signIn(username);
  }
  return {
    origin,
    returnAsAdmin,
    withToken,
    signIn,
    pid: child.pid,
    output: () => output,
    signUp,
    stop: async (signal = "SIGTERM") => child.kill(signal) && (await exited)[0],
  };
}
