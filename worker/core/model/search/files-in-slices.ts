import { type Condition, leaves } from "../../../contract/search/condition.ts";
import type { Call } from "../../kernel/http/route.ts";
import { type Fragment, fragment, raw, select } from "../../kernel/sql/sql.ts";
import { createSearchPacer } from "./matcher.ts";
import { predicate } from "./predicate.ts";

/** One statement tries so many simple conditions, over all its files. A regular expression counts once for each of its steps. */
const STATEMENT_WORK = 2000;

/**
 * Tries a filter on the caller's attachments with ids under `below`, newest first, in slices between which other requests get in.
 * Gives a quick test of the attachment `a` that finds the same first `count` in each of the `listings`.
 */
export async function prepareFileFilter(
  { sql, platform, actor }: Pick<Call, "sql" | "platform" | "actor">,
  filter: Condition,
  page: { below: number; count: number; listings: string[] },
): Promise<Fragment> {
  const takeTurn = createSearchPacer(platform);
  const work = leaves(filter).reduce((sum, leaf) => sum + ((leaf.kind === "textTest" && leaf.steps) || 1), 0);
  if (work === 0) return predicate(filter, "attachments", platform.now());
  const size = Math.ceil(STATEMENT_WORK / work);

  async function firstMatches(isListed: string): Promise<number[]> {
    const found: number[] = [];
    for (let { below } = page; found.length < page.count; ) {
      const tried = select<{ id: number; passes: number }>(
        sql,
        fragment`SELECT a.id, ${predicate(filter, "attachments", platform.now())} AS passes
          FROM attachments a LEFT JOIN notes n ON n.id = a.note_id
          WHERE a.id < ${below} AND a.author_id = ${actor.id} AND ${raw(isListed)} ORDER BY a.id DESC LIMIT ${size}`,
      );
      found.push(...tried.filter(({ passes }) => passes).map(({ id }) => id));
      if (tried.length < size) break;
      below = tried.at(-1)?.id ?? 0;
      await takeTurn();
    }
    return found;
  }

  const ids: number[] = [];
  for (const isListed of page.listings) ids.push(...(await firstMatches(isListed)));
  return fragment`a.id IN (SELECT value FROM json_each(${JSON.stringify(ids)}))`;
}
