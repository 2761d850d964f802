import { ApiError } from "../../../../../contract/errors.ts";
import { message } from "../../../../../contract/message.ts";
import type { LinkInput } from "../../../../../contract/sync.ts";
import { Account, Enrolled } from "../../../../../contract/sync.ts";
import { createDigest, type Digest } from "../../../../kernel/bytes/digest.ts";
import type { Key } from "../../../../kernel/entities/record.ts";
import type { Call } from "../../../../kernel/http/route.ts";
import { deleteMeta, writeMeta } from "../../../../kernel/sql/meta.ts";
import type { Transaction } from "../../../../kernel/store/store.ts";
import { accountJoined } from "../../../../model/replica/hooks.ts";
import { readLink, updateLink } from "../../../../model/replica/link.ts";
import { type UserRow, userById } from "../../../../model/users/users.ts";
import { KIND_NAMES, kindOf } from "../../kinds.ts";
import { writeInSlices } from "../../slices.ts";
import { isVersioned, startVersions } from "../../versions.ts";
import type { Engine } from "../engine.ts";
import { drop } from "../foreign.ts";
import { log } from "../log.ts";
import type { ServerConnector } from "./connector.ts";
import { createRemote } from "./remote.ts";
import { addressOf, findServer, signIn, wrongCredentials } from "./sign-in.ts";

/** Linking a device to an account, and unlinking it. */

const REVOKE_TIMEOUT = 3000;

export async function link(call: Call<"">, engine: Engine, server: ServerConnector, input: LinkInput): Promise<void> {
  const { sql, actor, store } = call;
  const { network } = server;
  if (sql.get("SELECT 1 FROM users WHERE id != ? AND NOT is_remote", [actor.id])) {
    const info = message(
      "link.several-profiles",
      "This device has several profiles, and sync needs one to itself. Export your notes, and import them in a browser profile of your own.",
    );
    throw new ApiError("precondition", info);
  }
  const serverUrl = await findServer(network, addressOf(network, input.serverUrl));
  const old = readLink(sql);
  const user = userById(sql, actor.id);
  const isSameName = (username: string) =>
    old?.serverUrl === serverUrl && username.toLowerCase() === user.username.toLowerCase();
  const mustAsk = !!old && !input.confirmOtherAccount;
  // Asked before a one-time code is spent, where it can be.
  if (mustAsk && input.totpCode && input.username && !isSameName(input.username))
    throw otherAccount(user, input.username);
  const session = input.token || (await signIn(network, serverUrl, input));
  const remote = createRemote(network, serverUrl, async () => session);
  try {
    const account = await remote.ask("sync/account", Account).catch((error: ApiError) => {
      throw error.kind === "unauthenticated"
        ? wrongCredentials(message("link.unknown-token", "The server does not know this token. It may have expired."))
        : error;
    });
    // An account of the same name at the same address is that of a server that was set up anew.
    if (mustAsk && account.uid !== user.uid && !isSameName(account.username))
      throw otherAccount(user, account.username);
    if (account.uid !== user.uid) await revoke(engine, server);
    const { device } = engine.replicaOf(user.id);
    const deviceName = input.deviceName || old?.deviceName || "A device";
    const { token } = await remote.ask("sync/devices", Enrolled, { device, displayName: deviceName });
    const digest = await createDigest();
    await engine.relink(async () => {
      const credentialId = await server.credentials.keep(token);
      if (account.uid !== user.uid) await dropOthers(call, engine);
      store.write((transaction) => {
        if (account.uid !== user.uid) joinAccount(transaction, engine, user, account, digest);
        sql.run("UPDATE users SET remote_role = ? WHERE id = ?", [account.role, user.id]);
        // The witness of a backup that was tried out at another address would pause the live server.
        const seen = readLink(sql)?.seen;
        if (seen && old?.serverUrl !== serverUrl) updateLink(sql, { seen: { ...seen, witness: undefined } });
        updateLink(sql, { serverUrl, deviceName, isCredentialExposed: undefined });
        writeMeta(sql, "linkCredential", credentialId);
        transaction.record("user", account.uid);
        log(
          transaction,
          "INFO",
          message("link.linked", "Linked to {server} as {username}.", {
            server: serverUrl,
            username: account.username,
          }),
        );
      });
    });
  } finally {
    if (!input.token) await remote.send("auth/signout", { method: "POST" }).catch(() => {});
  }
}

const otherAccount = ({ username }: UserRow, other: string) =>
  new ApiError(
    "precondition",
    message(
      "link.other-account",
      "This device was linked to another account, that of {username}. If you go on, its notes will be added to the account of {other} too.",
      { username, other },
    ),
    "OTHER_ACCOUNT",
  );

/** What the last account could read, this one may not. */
async function dropOthers(call: Call<"">, engine: Engine): Promise<void> {
  const { sql, actor } = call;
  const replica = engine.replicaOf(actor.id);
  for (const kind of KIND_NAMES.toReversed()) {
    const keys = sql.all<Key>("SELECT kind, uid AS id FROM versions WHERE kind = ?", [kind]);
    await writeInSlices(call, actor.id, keys, (transaction, key) => {
      const owner = kindOf(kind).owner(sql, key.id);
      const isOthers = owner !== undefined && owner !== actor.id;
      // The profile is the one thing of that server's making that goes to the new account.
      const isServers = kindOf(kind).isServerMade && key.id !== actor.uid;
      if (isOthers || isServers) drop(replica, transaction, key);
    });
  }
}

/** The profile becomes the account, with all that it has. */
function joinAccount(transaction: Transaction, engine: Engine, user: UserRow, account: Account, digest: Digest): void {
  const { sql, now } = transaction;
  const isFirst = !isVersioned(sql);
  sql.run("UPDATE users SET uid = ?, username = ? WHERE id = ?", [account.uid, account.username, user.id]);
  // A record's id may be its user's, or have that as one of its parts.
  for (const table of ["changes", "versions", "pending"]) {
    sql.run(
      `UPDATE OR REPLACE ${table} SET uid = replace(uid, ?1, ?2) WHERE instr('/' || uid || '/', '/' || ?1 || '/')`,
      [user.uid, account.uid],
    );
  }
  sql.run("UPDATE pending SET is_sent = 0, sent = NULL, hold = NULL, base = replace(base, ?, ?)", [
    user.uid,
    account.uid,
  ]);
  const joining = { user, username: account.username, isFirst, digest };
  for (const handler of transaction.handlersOf(accountJoined)) handler(transaction, joining);
  if (isFirst) {
    startVersions(sql);
    sql.run("INSERT INTO pending (kind, uid) SELECT kind, uid FROM versions ORDER BY seq");
    engine.track();
  }
  const { fetchFiles = "ALL", clockOffset = 0 } = readLink(sql) ?? {};
  deleteMeta(sql, "link");
  // What has been synced before is not pending, so a comparison has to find it.
  updateLink(sql, {
    userId: user.id,
    cursor: 0,
    fetchFiles,
    clockOffset,
    compareTime: isFirst ? now * 1000 : undefined,
  });
}

/** A server that cannot be reached keeps the device in its list, where it can be removed. */
async function revoke(engine: Engine, server: ServerConnector): Promise<void> {
  const round = engine.open();
  if (!round) return;
  const sending = { method: "DELETE", signal: AbortSignal.timeout(REVOKE_TIMEOUT) };
  await server
    .openRemote(round.closing)
    ?.send(`sync/devices/${round.device}`, sending)
    .catch(() => {});
}

export async function unlink({ sql, store, actor }: Call<"">, engine: Engine, server: ServerConnector): Promise<void> {
  if (!engine.open()) return;
  await revoke(engine, server);
  await engine.relink(async () => {
    await server.credentials.erase();
    store.write((transaction) => {
      deleteMeta(sql, "linkCredential");
      // With no server, the person is the admin again. That is no change to the account.
      const key = { kind: "user", id: userById(sql, actor.id).uid } as const;
      engine.replicaOf(actor.id).tracker.exempt(transaction, key, () => {
        transaction.record("user", key.id);
        sql.run("UPDATE users SET remote_role = NULL WHERE id = ?", [actor.id]);
      });
      log(transaction, "INFO", message("link.unlinked", "Unlinked. The notes stay on this device."));
    });
  });
}
