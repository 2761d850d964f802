import { ApiError } from "../../contract/errors.ts";
import { noteName, userName } from "../../contract/ids.ts";
import { type PausedAccess, PausedAccessList } from "../../contract/paused-access.ts";
import { Empty, formatTime } from "../../contract/wire.ts";
import { sha256 } from "../bytes/sha256.ts";
import { type Call, route } from "../http/route.ts";
import { LABEL } from "../notes/refs.ts";
import { requireSelf } from "../users/users.ts";

const PATH = "/api/v1/users/{username}/pausedAccess";

const PLACES = {
  TOKEN: { table: "access_tokens", key: "uid" },
  DEVICE: { table: "access_tokens", key: "uid" },
  LINK: { table: "shares", key: "token" },
  WEBHOOK: { table: "webhooks", key: "uid" },
};

interface Row {
  type: PausedAccess["type"];
  key: string;
  label: string;
  noteUid: string | null;
  createTime: number;
}

const PAUSED = `
  SELECT iif(EXISTS (SELECT 1 FROM devices WHERE token_uid = t.uid), 'DEVICE', 'TOKEN') AS type, t.uid AS key,
    t.description AS label, NULL AS noteUid, t.create_time AS createTime
  FROM access_tokens t WHERE t.is_paused AND t.user_id = ?1 AND coalesce(t.expire_time > ?2, 1)
  UNION ALL
  SELECT 'LINK', s.token, ${LABEL}, n.uid, s.create_time
  FROM shares s CROSS JOIN notes n ON n.id = s.note_id
  WHERE s.is_paused AND n.author_id = ?1 AND coalesce(s.expire_time > ?2, 1)
  UNION ALL
  SELECT 'WEBHOOK', uid, url, NULL, create_time FROM webhooks WHERE is_paused AND user_id = ?1
  ORDER BY type, createTime`;

const pausedOf = (call: Call<"{username}">) =>
  call.sql.all<Row>(PAUSED, [requireSelf(call).id, call.platform.now() / 1000]);

/** A link's key is its secret, which must not get into a log as part of a path. */
const idOf = ({ key }: Row) => sha256(key).slice(0, 24);

/** Only the owner knows whether they had revoked it, so an admin has no say. */
function decide(call: Call<"{username}{id}">, statement: (table: string) => string) {
  call.write(({ sql }) => {
    const row = pausedOf(call).find((paused) => idOf(paused) === call.params.id);
    if (!row) throw new ApiError("notFound", "It was not found. It may have been turned on or revoked already.");
    const { table, key } = PLACES[row.type];
    sql.run(`${statement(table)} WHERE ${key} = ?`, [row.key]);
    return null;
  });
  return {};
}

export const pausedAccessRoutes = [
  route({
    method: "GET",
    path: PATH,
    reply: PausedAccessList,
    handle: (call) => ({
      pausedAccess: pausedOf(call).map((row) => ({
        name: `${userName(call.actor.username)}/pausedAccess/${idOf(row)}`,
        type: row.type,
        label: row.label,
        memo: row.noteUid ? noteName(row.noteUid) : undefined,
        createTime: formatTime(row.createTime),
      })),
    }),
  }),
  route({
    method: "POST",
    path: `${PATH}/{id}:resume`,
    reply: Empty,
    handle: (call) => decide(call, (table) => `UPDATE ${table} SET is_paused = 0`),
  }),
  route({
    method: "DELETE",
    path: `${PATH}/{id}`,
    reply: Empty,
    handle: (call) => decide(call, (table) => `DELETE FROM ${table}`),
  }),
];
