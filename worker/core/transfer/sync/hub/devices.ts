import { ApiError } from "../../../../contract/errors.ts";
import { userName } from "../../../../contract/ids.ts";
import { message } from "../../../../contract/message.ts";
import { Account, type DeviceList } from "../../../../contract/sync.ts";
import { formatTime } from "../../../../contract/wire.ts";
import { TOKEN_PREFIX } from "../../../features/auth/admit.ts";
import type { Caller } from "../../../kernel/actor.ts";
import { randomText } from "../../../kernel/bytes/secrets.ts";
import { sha256 } from "../../../kernel/bytes/sha256.ts";
import { type Call, route } from "../../../kernel/http/route.ts";
import { one, type Sql } from "../../../kernel/sql/sql.ts";
import { requireSelfOrAdmin, userById } from "../../../model/users/users.ts";
import { requireProtocol } from "./messages.ts";

/** A device's credential is an access token that is listed here, and not among the user's own. */

/** The time of a device's last round is stored no more often than this, so that an idle round does not write. */
const PRECISION_SECONDS = 60;

interface DeviceRow {
  uid: string;
  token_uid: string;
  description: string;
  create_time: number;
  sync_time: number | null;
}

const accountOf = ({ sql, actor }: Call<"">): Account => Account.parse(userById(sql, actor.id));

export function noteSync({ sql, store, actor, platform }: Call<"">): void {
  const token = actor.tokenUid ?? "";
  const now = Math.floor(platform.now() / 1000);
  const isDue = "token_uid = ?1 AND abs(?2 - coalesce(sync_time, 0)) >= ?3";
  if (!sql.get(`SELECT 1 FROM devices WHERE ${isDue}`, [token, now, PRECISION_SECONDS])) return;
  try {
    store.write(() => sql.run("UPDATE devices SET sync_time = ? WHERE token_uid = ?", [now, token]));
  } catch {
    // With the disk full, a device still has to read and delete.
  }
}

export const deviceRoutes = [
  route("GET sync/account", (call) => {
    requireProtocol(call.request);
    return accountOf(call);
  }),
  route("POST sync/devices", (call) => {
    const { sql, store, actor, body } = call;
    requireProtocol(call.request);
    const uid = crypto.randomUUID();
    const token = TOKEN_PREFIX + randomText(32);
    const { parentUid, expireTime } = limitsOfCredential(sql, actor, body.device);
    store.write(({ now }) => {
      revokeDevice(sql, actor.id, body.device);
      sql.run(
        `INSERT INTO access_tokens (uid, user_id, hash, description, create_time, expire_time, parent_uid)
           VALUES (?, ?, ?, ?, ?, ?, ?)`,
        [uid, actor.id, sha256(token), body.displayName, now, expireTime, parentUid],
      );
      sql.run("INSERT INTO devices (token_uid, uid) VALUES (?, ?)", [uid, body.device]);
    });
    return { token };
  }),
  route("GET sync/devices", (call) => listDevices(call, call.actor.id, "sync/devices")),
  route("DELETE sync/devices/{id}", (call) => deleteDevice(call, call.actor.id)),
  route("GET users/{username}/devices", (call) => {
    const user = requireSelfOrAdmin(call);
    return listDevices(call, user.id, `${userName(user.username)}/devices`);
  }),
  route("DELETE users/{username}/devices/{id}", (call) => deleteDevice(call, requireSelfOrAdmin(call).id)),
];

/**
 * A stolen credential must not give its holder one that outlasts it. So a device that is linked with a token ends with
 * that token, and a device's credential can only replace itself.
 */
function limitsOfCredential(sql: Sql, { tokenUid }: Caller, device: string) {
  if (!tokenUid) return { parentUid: null, expireTime: null };
  const shown = one<{ device: string | null; parent_uid: string | null; expire_time: number | null }>(
    sql,
    "SELECT d.uid AS device, parent_uid, expire_time FROM access_tokens t LEFT JOIN devices d ON token_uid = t.uid WHERE t.uid = ?",
    [tokenUid],
  );
  if (shown.device && shown.device !== device) {
    throw new ApiError(
      "forbidden",
      message("link.by-device", "One device cannot link another. Use your password or an access token."),
    );
  }
  return { parentUid: shown.device ? shown.parent_uid : tokenUid, expireTime: shown.expire_time };
}

function listDevices({ sql, actor }: Call<"">, userId: number, collection: string): DeviceList {
  const rows = sql.all<DeviceRow>(
    `SELECT d.*, description, create_time FROM devices d JOIN access_tokens t ON t.uid = token_uid
     WHERE user_id = ? ORDER BY t.rowid`,
    [userId],
  );
  return {
    devices: rows.map((row) => ({
      name: `${collection}/${row.uid}`,
      displayName: row.description,
      createTime: formatTime(row.create_time),
      lastSyncTime: row.sync_time === null ? undefined : formatTime(row.sync_time),
      current: row.token_uid === actor.tokenUid,
    })),
  };
}

function deleteDevice({ params, write }: Call<"{id}">, userId: number) {
  write(({ sql }) => {
    if (revokeDevice(sql, userId, params.id)) return null;
    throw new ApiError(
      "notFound",
      message("link.device-not-found", "This device was not found. It may have been unlinked already."),
    );
  });
  return {};
}

/** Says whether there was one. */
const revokeDevice = (sql: Sql, userId: number, device: string) =>
  !!sql.get(
    "DELETE FROM access_tokens WHERE user_id = ? AND uid IN (SELECT token_uid FROM devices WHERE uid = ?) RETURNING 1",
    [userId, device],
  );
