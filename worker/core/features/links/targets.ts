import { asTarget, linkKey } from "../../../contract/markdown/wiki-links.ts";
import type { TargetList } from "../../../contract/relations.ts";
import { allOf } from "../../../contract/search/condition.ts";
import { parseSearch } from "../../../contract/search/parse.ts";
import type { Call } from "../../kernel/http/route.ts";
import { canRead } from "../../model/access/readable.ts";
import { isProtected } from "../../model/content/access.ts";
import { resolveLink } from "../../model/links/resolve.ts";
import { noteRef } from "../../model/notes/refs.ts";
import { findNotes } from "../../model/search/find.ts";
import { prepareSearch } from "../../model/search/in-slices.ts";
import { parseOrder } from "../../model/search/order.ts";
import { searchFor } from "../../model/search/scope.ts";
import { parentIds } from "../../model/tree/rows.ts";

const OFFERED = 12;
const SEARCHED = 60;

/** Notes to link to or to file under: those whose name begins with `text`, then those whose title or text has it. */
export async function linkTargets(call: Call<"">, text: string): Promise<TargetList["notes"]> {
  const { sql, actor } = call;
  const link = linkKey(text);
  let named = namedLike(call, link);
  let found: { id: number }[] = [];
  if (named.length < OFFERED) {
    found = await newestMatches(call, link && text);
    // Other requests may have got in during the search.
    named = namedLike(call, link);
  }
  const namedIds = new Set(named.map(({ id }) => id));
  const refs = [...new Set([...named, ...found].map(({ id }) => id))].map((id) => {
    const ref = noteRef(sql, id);
    return { id, ref, isNamed: namedIds.has(id) || linkKey(ref.label).includes(link) };
  });
  function parentLabel(id: number, label: string): string | undefined {
    if (!refs.some((other) => other.id !== id && linkKey(other.ref.label) === linkKey(label))) return undefined;
    const parentId = parentIds(sql, id).find((parentId) => canRead(sql, actor, parentId));
    return parentId === undefined ? undefined : noteRef(sql, parentId).label;
  }
  return refs
    .sort((a, b) => Number(b.isNamed) - Number(a.isNamed))
    .slice(0, OFFERED)
    .map(({ id, ref }) => ({
      ...ref,
      target:
        !isProtected(sql, id) && resolveLink(sql, actor.id, linkKey(ref.label)) === id ? asTarget(ref.label) : ref.name,
      parentLabel: parentLabel(id, ref.label),
    }));
}

function namedLike({ sql, actor }: Call<"">, link: string): { id: number }[] {
  if (!link) return [];
  return sql.all(
    `SELECT id FROM note_names m CROSS JOIN notes n ON n.id = m.note_id
     WHERE link >= ?1 AND link < ?1 || char(1114111) AND n.author_id = ?2 AND n.state != 'DELETED' ORDER BY link LIMIT ?3`,
    [link, actor.id, OFFERED],
  );
}

async function newestMatches(call: Call<"">, text: string): Promise<{ id: number }[]> {
  const count = text ? SEARCHED : OFFERED;
  const search = searchFor({ ...call, query: {} }, text ? parseSearch(text) : allOf([]), count);
  return findNotes(call.sql, await prepareSearch(call, { ...search, order: parseOrder("update_time") }, count));
}
