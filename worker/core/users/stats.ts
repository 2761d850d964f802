import { noteName, userName } from "../../contract/ids.ts";
import type { UserStats } from "../../contract/users.ts";
import type { Actor } from "../http/route.ts";
import { one, type Sql } from "../store/sql.ts";
import { listTags } from "../tags/counts.ts";

type Totals = UserStats["memoTypeStats"] & { total: number; created: string; updated: string; pinned: string };

/** Memos' format lists two times for every note, so this reads them all. The UI does not call it. */
export function userStats(sql: Sql, user: Actor): UserStats {
  const { total, created, updated, pinned, ...memoTypeStats } = one<Totals>(
    sql,
    `SELECT count(*) AS total,
       total(has_link) AS linkCount, total(has_code) AS codeCount,
       total(has_task_list) AS todoCount, total(has_incomplete_tasks) AS undoCount,
       json_group_array(strftime('%FT%TZ', create_time, 'unixepoch')) AS created,
       json_group_array(strftime('%FT%TZ', update_time, 'unixepoch')) AS updated,
       json_group_array(uid) FILTER (WHERE pinned) AS pinned
     FROM notes JOIN note_facts ON note_id = id
     WHERE state = 'NORMAL' AND author_id = ?`,
    [user.id],
  );
  return {
    name: `${userName(user.username)}/stats`,
    memoTypeStats,
    tagCount: Object.fromEntries(listTags(sql, user.id).map(({ tag, noteCount }) => [tag, noteCount])),
    memoCreatedTimestamps: JSON.parse(created),
    memoUpdatedTimestamps: JSON.parse(updated),
    pinnedMemos: JSON.parse(pinned).map(noteName),
    totalMemoCount: total,
  };
}
