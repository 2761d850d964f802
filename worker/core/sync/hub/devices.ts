import { ApiError } from "../../../contract/errors.ts";
import { DeviceList } from "../../../contract/sync.ts";
import { Empty, formatTime } from "../../../contract/wire.ts";
import { TOKEN_PREFIX } from "../../auth/admit.ts";
import { randomText } from "../../auth/secrets.ts";
import { sha256 } from "../../bytes/sha256.ts";
import { type Call, route } from "../../http/route.ts";
import { userById } from "../../users/users.ts";
import { Account, Enrolled, Enrolment } from "../protocol.ts";
import { requireProtocol } from "./messages.ts";

/** A device's credential is an access token that is listed here, and not among the user's own. */

const PATH = "/api/v1/sync/devices";
/** The time of a device's last round is stored no more often than this, so that an idle round does not write. */
const PRECISION_SECONDS = 60;

const accountOf = ({ sql, actor }: Call<"">): Account => Account.parse(userById(sql, actor.id));

export function noteSync({ sql, store, actor, platform }: Call<"">): void {
  const [token, now] = [actor.tokenUid ?? "", Math.floor(platform.now() / 1000)];
  const isDue = "token_uid = ?1 AND abs(?2 - coalesce(sync_time, 0)) >= ?3";
  if (!sql.get(`SELECT 1 FROM devices WHERE ${isDue}`, [token, now, PRECISION_SECONDS])) return;
  try {
    store.write(() => sql.run("UPDATE devices SET sync_time = ? WHERE token_uid = ?", [now, token]));
  } catch {
    // With the disk full, a device still has to read and delete.
  }
}

export const deviceRoutes = [
  route({
    method: "GET",
    path: "/api/v1/sync/account",
    reply: Account,
    handle(call) {
      requireProtocol(call.request);
      return accountOf(call);
    },
  }),
  route({
    method: "POST",
    path: PATH,
    body: Enrolment,
    reply: Enrolled,
    handle(call) {
      const { sql, store, actor, body } = call;
      requireProtocol(call.request);
      const [uid, token] = [crypto.randomUUID(), TOKEN_PREFIX + randomText(32)];
      const hash = sha256(token);
      store.write(({ now }) => {
        sql.run(
          "DELETE FROM access_tokens WHERE user_id = ? AND uid IN (SELECT token_uid FROM devices WHERE uid = ?)",
          [actor.id, body.device],
        );
        sql.run("INSERT INTO access_tokens (uid, user_id, hash, description, create_time) VALUES (?, ?, ?, ?, ?)", [
          ...[uid, actor.id, hash],
          ...[body.displayName, now],
        ]);
        sql.run("INSERT INTO devices (token_uid, uid) VALUES (?, ?)", [uid, body.device]);
      });
      return { token };
    },
  }),
  route({
    method: "GET",
    path: PATH,
    reply: DeviceList,
    handle: ({ sql, actor }) => ({
      devices: sql
        .all<{ uid: string; token_uid: string; description: string; create_time: number; sync_time: number | null }>(
          `SELECT d.*, description, create_time FROM devices d JOIN access_tokens t ON t.uid = token_uid
           WHERE user_id = ? ORDER BY t.rowid`,
          [actor.id],
        )
        .map((row) => ({
          name: `sync/devices/${row.uid}`,
          displayName: row.description,
          createTime: formatTime(row.create_time),
          lastSyncTime: row.sync_time === null ? undefined : formatTime(row.sync_time),
          current: row.token_uid === actor.tokenUid,
        })),
    }),
  }),
  route({
    method: "DELETE",
    path: `${PATH}/{id}`,
    reply: Empty,
    handle({ actor, params, write }) {
      write(({ sql }) => {
        const revoked = sql.get(
          "DELETE FROM access_tokens WHERE user_id = ? AND uid IN (SELECT token_uid FROM devices WHERE uid = ?) RETURNING 1",
          [actor.id, params.id],
        );
        if (!revoked) throw new ApiError("notFound", "This device was not found. It may have been unlinked already.");
        return null;
      });
      return {};
    },
  }),
];
