import { ApiError } from "../../../contract/errors.ts";
import { noteName, userName } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import type { PausedAccess } from "../../../contract/paused-access.ts";
import { formatTime } from "../../../contract/wire.ts";
import { sha256 } from "../../kernel/bytes/sha256.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { LABEL } from "../../model/notes/refs.ts";
import { requireSelf, type UserRow } from "../../model/users/users.ts";
import { forgetPausedRules, pausedRules, resumeRule } from "./rules.ts";
import { resumeSharing } from "./sharing.ts";

/** Something that waits for a person's decision. */
interface Paused extends Omit<PausedAccess, "name"> {
  id: string;
  resume?(transaction: Transaction): void;
  revoke?(transaction: Transaction): void;
}

const PLACES = {
  TOKEN: { table: "access_tokens", key: "uid" },
  DEVICE: { table: "access_tokens", key: "uid" },
  LINK: { table: "shares", key: "token" },
  WEBHOOK: { table: "webhooks", key: "uid" },
};

interface CredentialRow {
  type: keyof typeof PLACES;
  key: string;
  label: string;
  noteUid: string | null;
  createTime: number;
}

const CREDENTIALS = `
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

function pausedCredential(row: CredentialRow): Paused {
  const { table, key } = PLACES[row.type];
  return {
    // A link's key is its secret, which must not get into a log as part of a path.
    id: sha256(row.key).slice(0, 24),
    type: row.type,
    label: row.label,
    memo: row.noteUid ? noteName(row.noteUid) : undefined,
    createTime: formatTime(row.createTime),
    resume: ({ sql }) => sql.run(`UPDATE ${table} SET is_paused = 0 WHERE ${key} = ?`, [row.key]),
    revoke: ({ sql }) => sql.run(`DELETE FROM ${table} WHERE ${key} = ?`, [row.key]),
  };
}

const pausedSharing = (user: UserRow): Paused => ({
  id: "sharing",
  type: "SHARING",
  label: "",
  resume(transaction) {
    // Tells open pages and waiting devices that there is news.
    transaction.record("user", user.uid, { spreads: true });
    resumeSharing(transaction, user.uid);
  },
});

function pausedForAdmins({ sql }: Call<"">): Paused[] {
  const paused = pausedRules(sql).map(
    (rule): Paused => ({
      id: rule.toLowerCase().replace("_", "-"),
      type: rule,
      label: "",
      resume: (transaction) => resumeRule(transaction, rule),
      revoke: () => forgetPausedRules(sql, [rule]),
    }),
  );
  const isAnyoneWaiting = sql.get("SELECT 1 FROM users WHERE is_paused AND state = 'NORMAL'");
  if (isAnyoneWaiting) paused.push({ id: "members", type: "MEMBERS", label: "" });
  return paused;
}

/** Only the owner knows whether they had revoked something of theirs, so an admin has no say in that. */
function pausedOf(call: Call<"{username}">): Paused[] {
  const user = requireSelf(call);
  const paused = call.sql.all<CredentialRow>(CREDENTIALS, [user.id, call.platform.now() / 1000]).map(pausedCredential);
  if (user.is_sharing_paused) paused.push(pausedSharing(user));
  if (user.role === "ADMIN") paused.push(...pausedForAdmins(call));
  return paused;
}

function decide(call: Call<"{username}{id}">, decision: "resume" | "revoke") {
  call.write((transaction) => {
    const paused = pausedOf(call).find(({ id }) => id === call.params.id);
    if (!paused) {
      throw new ApiError(
        "notFound",
        message("restore.paused-item-not-found", "It was not found. It may have been turned on or revoked already."),
      );
    }
    const act = paused[decision];
    if (!act) {
      throw new ApiError(
        "invalid",
        message("restore.decide-each", "This is decided for each member or note by itself."),
      );
    }
    act(transaction);
    return null;
  });
  return {};
}

export const pausedAccessRoutes = [
  route("GET users/{username}/pausedAccess", (call) => ({
    pausedAccess: pausedOf(call).map(({ id, type, label, memo, createTime }) => ({
      name: `${userName(call.actor.username)}/pausedAccess/${id}`,
      type,
      label,
      memo,
      createTime,
    })),
  })),
  route("POST users/{username}/pausedAccess/{id}:resume", (call) => decide(call, "resume")),
  route("DELETE users/{username}/pausedAccess/{id}", (call) => decide(call, "revoke")),
];
