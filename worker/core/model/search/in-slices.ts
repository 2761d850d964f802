import { allOf, type Condition, conjuncts, leaves } from "../../../contract/search/condition.ts";
import type { Call } from "../../kernel/http/route.ts";
import { fragment, type Sql } from "../../kernel/sql/sql.ts";
import { candidateQuery } from "../../kernel/text/grams.ts";
import { findNotes, isLongerThan, isOnRow, type Search, SMALL_SET } from "./find.ts";
import { createMatcher, type Matcher } from "./matcher.ts";
import { among, candidates } from "./sets.ts";

/** A statement with more simple conditions than this may run for long. */
const FEW_CONDITIONS = 4;
/** So may one that reads more long texts than this. */
const FEW_LONG_TEXTS = 4;
/** The first round tries so many more notes than are wanted. Each later one tries twice as many as the last. */
const SPARE_NOTES = 50;
const LARGEST_ROUND = 2000;

/**
 * Gives a search that finds the same first `count` notes, and is quick. If it was not quick, its slow part is done here, in slices
 * between which other requests get in. The result keeps its scope, so a note that is hidden meanwhile is not found.
 */
export async function prepareSearch(
  call: Pick<Call, "sql" | "platform">,
  search: Search,
  count: number,
): Promise<Search> {
  const matcher = createMatcher(call);

  async function quickCondition(part: Search): Promise<Condition> {
    if (!mayBeSlow(call.sql, part.condition)) return part.condition;
    const ids = await firstMatches(call.sql, matcher, { ...part, also: undefined }, count);
    return { kind: "set", ...among(fragment`SELECT value AS id FROM json_each(${JSON.stringify(ids)})`) };
  }

  const condition = await quickCondition(search);
  const also = search.also && { ...search.also, condition: await quickCondition({ ...search, ...search.also }) };
  return { ...search, condition, also };
}

function mayBeSlow(sql: Sql, condition: Condition): boolean {
  const tests = leaves(condition).filter((leaf) => !isOnRow(leaf));
  if (tests.length > FEW_CONDITIONS || tests.some(isCostly)) return true;
  if (!tests.some(({ kind }) => kind === "text" || kind === "tag")) return false;
  const isNarrowed = candidateQuery(condition) || conjuncts(condition).some(({ kind }) => kind === "set");
  return !isNarrowed || isLongerThan(sql, fragment`note_parses WHERE note_id > 0`, FEW_LONG_TEXTS);
}

function isCostly(leaf: Condition): boolean {
  if (leaf.kind !== "compare") return leaf.kind === "textTest" || leaf.kind === "tags";
  return [leaf.left, leaf.right].some(
    (operand) => operand.kind !== "value" && (operand.kind !== "field" || operand.field === "content"),
  );
}

async function firstMatches(sql: Sql, matcher: Matcher, search: Search, count: number): Promise<number[]> {
  const parts = conjuncts(search.condition);
  const narrowing = allOf([...parts.filter(isOnRow), ...fewCandidates(sql, search.condition)]);
  const found: number[] = [];
  let { after } = search;
  for (let size = count + SPARE_NOTES; found.length < count; size *= 2) {
    const limit = Math.min(size, LARGEST_ROUND);
    const round = findNotes(sql, { ...search, condition: narrowing, after, limit });
    found.push(
      ...(await matcher(
        round.map(({ id }) => id),
        search.condition,
      )),
    );
    if (round.length < limit) break;
    after = round.at(-1);
  }
  return found;
}

/** The notes that the index or a set has for a condition, if they are so few that each round can sort them. */
function fewCandidates(sql: Sql, condition: Condition): Condition[] {
  const match = candidateQuery(condition);
  const sets = conjuncts(condition).filter((part) => part.kind === "set");
  if (match) sets.push({ kind: "set", ...among(fragment`SELECT rowid AS id FROM ${candidates(sql, match)}`) });
  const small = sets.find(({ members }) => !isLongerThan(sql, fragment`(${members})`, SMALL_SET));
  return small ? [small] : [];
}
