import { localTimes } from "../../../contract/days.ts";
import { ApiError } from "../../../contract/errors.ts";
import { randomId } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import { Username } from "../../../contract/users.ts";
import { isStorableTime } from "../../../contract/wire.ts";
import { setPassword } from "../../features/auth/passwords.ts";
import { createBlobReader } from "../../kernel/bytes/blob-reader.ts";
import type { Services } from "../../kernel/services.ts";
import type { Sql } from "../../kernel/sql/sql.ts";
import { createPacer } from "../../kernel/store/pacer.ts";
import type { Transaction } from "../../kernel/store/store.ts";
import { readInstanceSetting, writeInstanceSetting } from "../../model/users/instance-settings.ts";
import { findUser, insertUser, type UserRow } from "../../model/users/users.ts";
import { openMemos } from "./apps/memos-database.ts";
import { type MemosUser, usersOf } from "./apps/memos-people.ts";
import { type Restrictions, restrictionsOf } from "./apps/memos-rules.ts";
import { type MemosToken, tokensOf } from "./apps/memos-tokens.ts";
import { insertImport } from "./job.ts";
import { openSource } from "./source/open.ts";
import { createScratch } from "./source/scratch.ts";

/** A whole Memos instance on a server: an account for each of its users, and then an import in the name of each. */

export interface Arrival {
  /** As Memos spelt it. */
  formerName: string;
  account: UserRow;
  isNew: boolean;
  /** Of their imports. */
  jobIds: number[];
}

const BCRYPT = /^\$2[aby]?\$(0[4-9]|1[0-5])\$[./\w]{53}$/;

/**
 * It may be repeated. An account that exists keeps its password, its tokens and its role. `merged` names those that were not made by
 * an earlier run, and belong to the same people as their namesakes. @throws ApiError
 */
export async function moveInMemos(
  { platform, store, jobs }: Services,
  file: Blob,
  filename: string,
  merged: string[] = [],
): Promise<{ arrivals: Arrival[]; restrictions: Restrictions }> {
  const scratch = createScratch(platform);
  let arrivals: Arrival[];
  let restrictions: Restrictions;
  try {
    const source = await openSource(createBlobReader(file), {
      filename,
      scratch,
      localTime: localTimes(),
      pace: createPacer(platform),
    });
    const database = await openMemos(source, platform.openForeign);
    restrictions = restrictionsOf(database);
    arrivals = store.write((transaction) => {
      // Before any note is here.
      writeInstanceSetting(transaction, "GENERAL", {
        ...readInstanceSetting(platform.sql, "GENERAL"),
        ...restrictions,
      });
      const users = usersOf(database);
      const names = validNames(users);
      refuseStrangers(platform.sql, names, merged);
      const tokens = tokensOf(database);
      return users.map((user) => arrive(transaction, user, names.get(user) ?? "", tokens));
    });
  } finally {
    await scratch.discard();
  }
  // A comment needs the note that it is on, whoever wrote that.
  for (const stage of ["notes", "comments"] as const) {
    for (const { formerName, account, jobIds } of arrivals) {
      const { id } = store.write((transaction) =>
        insertImport(transaction, account, { filename, user: formerName, stage }),
      );
      jobIds.push(id);
      await jobs.run(id, file);
    }
  }
  return { arrivals, restrictions };
}

/** Old usernames may break today's rule, or differ only in case. Those that are fine get the first pick. */
function validNames(users: MemosUser[]): Map<MemosUser, string> {
  const names = new Map<MemosUser, string>();
  const taken = new Set<string>();
  const isValid = (name: string) => Username.safeParse(name).success;
  for (const user of users.toSorted((a, b) => Number(isValid(b.username)) - Number(isValid(a.username)))) {
    const stem = (user.username.normalize("NFKD").match(/[A-Za-z\d]+/g) ?? []).join("-").slice(0, 24).replace(/-$/, "");
    const tries = [user.username, stem, `${stem || "user"}-${user.rowId}`];
    const name = tries.find((name) => isValid(name) && !taken.has(name.toLowerCase())) ?? randomId();
    names.set(user, name);
    taken.add(name.toLowerCase());
  }
  return names;
}

/** A name proves nothing, and whoever has it here would get another person's private notes. An earlier run leaves its time of creation. */
function refuseStrangers(sql: Sql, names: Map<MemosUser, string>, merged: string[]): void {
  const vouched = new Set(merged.map((name) => name.toLowerCase()));
  const strangers = [...names].flatMap(([user, name]) => {
    const account = findUser(sql, name);
    const isSamePerson = account?.create_time === user.created_ts || vouched.has(name.toLowerCase());
    return account && !isSamePerson ? account.username : [];
  });
  if (strangers.length === 0) return;
  throw new ApiError(
    "precondition",
    message(
      "memos.namesakes",
      "These accounts are here already, and would get the private notes of their namesakes in Memos: {names}. Rename them, or if they are the same people, add --merge {list}. Nothing was imported.",
      { names: strangers.join(", "), list: strangers.join(",") },
    ),
  );
}

function arrive(transaction: Transaction, user: MemosUser, username: string, tokens: MemosToken[]): Arrival {
  const { sql, now } = transaction;
  const known = findUser(sql, username);
  const isAdmin = /^(HOST|ADMIN)$/.test(user.role);
  const account = known ?? insertUser(transaction, username, isAdmin ? "ADMIN" : "USER");
  const arrival = { formerName: user.username, account, isNew: !known, jobIds: [] };
  if (known) return arrival;
  const state = user.row_status === "ARCHIVED" ? "ARCHIVED" : "NORMAL";
  const createTime = user.created_ts > 0 && isStorableTime(user.created_ts) ? user.created_ts : now;
  sql.run("UPDATE users SET state = ?, create_time = ? WHERE id = ?", [state, createTime, account.id]);
  if (BCRYPT.test(user.password_hash)) setPassword(sql, account.id, user.password_hash);
  for (const token of tokens) {
    // Old versions add a token at each sign-in, and keep it after it expires.
    if (token.userId !== user.rowId || (token.expireTime ?? Infinity) <= now) continue;
    sql.run(
      "INSERT OR IGNORE INTO access_tokens (uid, user_id, hash, description, create_time, expire_time) VALUES (?, ?, ?, ?, ?, ?)",
      [
        randomId(),
        account.id,
        token.hash,
        token.description.slice(0, 200),
        token.createTime ?? now,
        token.expireTime ?? null,
      ],
    );
  }
  return arrival;
}
