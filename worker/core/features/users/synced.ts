import type { z } from "zod";
import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { ProfileInput, User, Username } from "../../../contract/users.ts";
import { kind } from "../../kernel/entities/kind.ts";
import type { Key } from "../../kernel/entities/record.ts";
import { Seconds } from "../../kernel/entities/schemas.ts";
import { readMeta } from "../../kernel/sql/meta.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { readInstanceSetting } from "../../model/users/instance-settings.ts";
import { pictureOf, profileOf, writeProfile } from "../../model/users/profile.ts";
import { findUser, findUserByUid, insertUser, type UserRow } from "../../model/users/users.ts";
import { sharedBy } from "../notes/sharing.ts";
import { syncedNote } from "../notes/synced.ts";
import { eraseSomeOf } from "./erase.ts";

const UserState = ProfileInput.required().extend({
  username: Username,
  role: User.shape.role,
  state: User.shape.state,
  createTime: Seconds,
  updateTime: Seconds,
});
type UserState = z.output<typeof UserState>;

/** These are changed on the server alone. */
const serverFieldsOf = ({ username, role, state, createTime }: UserState) => ({ username, role, state, createTime });

/** Names change hands on a server, and the news of the one who gave it up may come later. */
function vacateUsername({ sql, record }: Transaction, username: string, forUser?: UserRow): void {
  const holder = findUser(sql, username);
  if (!holder || holder.id === forUser?.id) return;
  record("user", holder.uid);
  sql.run("UPDATE users SET username = uid WHERE id = ?", [holder.id]);
}

export const syncedUser = kind<UserState>({
  schema: UserState,
  read(sql, uid) {
    const user = findUserByUid(sql, uid);
    if (!user) return undefined;
    const { username, role, remote_role, state, create_time, update_time } = user;
    return {
      ...profileOf(sql, user),
      username,
      role: remote_role ?? role,
      state,
      createTime: create_time,
      updateTime: update_time,
    };
  },
  write(transaction, uid, { username, role, state, createTime, updateTime, ...profile }) {
    const { sql } = transaction;
    const known = findUserByUid(sql, uid);
    vacateUsername(transaction, username, known);
    const user = known ?? insertUser(transaction, username, "USER", uid);
    writeProfile(transaction, user, profile);
    sql.run("UPDATE users SET update_time = ? WHERE id = ?", [updateTime, user.id]);
    // On a server, only the profile comes from a device.
    if (known && !readMeta(sql, "link")) return;
    sql.run("UPDATE users SET username = ?, remote_role = ?, state = ?, create_time = ?, is_remote = ? WHERE id = ?", [
      username,
      role,
      state,
      createTime,
      known?.is_remote ?? 1,
      user.id,
    ]);
  },
  erase(transaction, uid) {
    const user = findUserByUid(transaction.sql, uid);
    if (!user?.is_remote) return;
    // Erasing these would send the comments on them to the trash, which is for the server to do.
    for (const note of transaction.sql.all<{ uid: string }>("SELECT uid FROM notes WHERE author_id = ?", [user.id])) {
      syncedNote.erase(transaction, note.uid, "dropped");
    }
    while (eraseSomeOf(transaction, user.id));
  },
  owner: (sql, uid) => findUserByUid(sql, uid)?.id,
  describe: (_, { displayName, username }) => ({ label: displayName || username }),
  viewFor: (_sql, _uid, reader) => (user) => (reader.role === "ADMIN" ? user : { ...user, email: "" }),
  exposes(transaction, uid, before, after) {
    const { sql } = transaction;
    if (!before || !after) return [];
    const profiles = before.role === after.role ? [] : sql.all<Key>("SELECT 'user' AS kind, uid AS id FROM users");
    return before.state === after.state ? profiles : profiles.concat(sharedBy(transaction, uid));
  },
  isServerMade: true,
  check({ sql }, sender, _, user, before) {
    if (!before) throw new ApiError("forbidden", message("user.made-by-device", "A device cannot make an account."));
    const isRenamed = user.displayName !== before.displayName;
    if (isRenamed && sender.role !== "ADMIN" && readInstanceSetting(sql, "GENERAL").disallowChangeNickname) {
      throw new ApiError("forbidden", message("user.admin-changes-name", "Only an admin can change a name here."));
    }
    if (user.avatarUrl && !pictureOf(user.avatarUrl))
      throw new ApiError("invalid", message("user.picture-unreadable", "The picture cannot be read."));
    return { ...user, ...serverFieldsOf(before) };
  },
  blank: () => ({ displayName: "", email: "", description: "", avatarUrl: "" }),
  merge: (_transaction, _uid, { merged, theirs }) => ({ state: { ...merged, ...serverFieldsOf(theirs) } }),
});
