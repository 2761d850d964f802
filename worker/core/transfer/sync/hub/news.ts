import type { Key } from "../../../kernel/entities/record.ts";
import type { Sql } from "../../../kernel/sql/sql.ts";
import { headOf, type VersionRow } from "../../../model/replica/versions.ts";
import { KIND_NAMES, kindOf } from "../kinds.ts";
import type { PushRequest } from "../protocol.ts";

/*
 * Changes to different records can cross, as when two devices give one name to two notes. A device settles that after its pull,
 * while it can still tell its own changes from the server's. So nothing may come between that pull and its push.
 */

const KINDS_WITH_NAMES = JSON.stringify(KIND_NAMES.filter((name) => kindOf(name).usesNames));

type Entry = Key & Pick<VersionRow, "seq" | "source" | "lastOwner">;

/** Other requests get in between the records of a push, so this is asked for each record. */
export function watchForNews(sql: Sql, userId: number, { cursor, source }: PushRequest) {
  let checkedUpTo = cursor;
  let isBehind = false;
  return {
    isBehind(): boolean {
      if (isBehind || checkedUpTo === undefined) return isBehind;
      // If the newest is the device's own, those before it were checked when it was stored.
      const newest = newestWithNames(sql, userId, checkedUpTo);
      isBehind = !!newest && newest.source !== source;
      return isBehind;
    },
    /** What the server has written because of a pushed record is no news. */
    skipOwn(): void {
      if (checkedUpTo !== undefined) checkedUpTo = headOf(sql);
    },
  };
}

/** The user's newest record with names, if it lies after this position in the log. */
function newestWithNames(sql: Sql, userId: number, after: number): Entry | undefined {
  const entryBefore = (seq: number) =>
    sql.get<Entry>(
      `SELECT seq, kind, uid AS id, source, last_owner AS lastOwner FROM versions
       WHERE seq > ? AND seq < ? AND +kind IN (SELECT value FROM json_each(?)) ORDER BY seq DESC LIMIT 1`,
      [after, seq, KINDS_WITH_NAMES],
    );
  for (let entry = entryBefore(Number.MAX_SAFE_INTEGER); entry; entry = entryBefore(entry.seq)) {
    const owner = kindOf(entry.kind).owner(sql, entry.id) ?? entry.lastOwner;
    if (owner === userId) return entry;
  }
  return undefined;
}
