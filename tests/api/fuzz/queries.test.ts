import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { startCore } from "../support/core.ts";
import { forAll, textOf } from "../support/property.ts";
import { fillWithEverything } from "../support/transfer.ts";

const SEARCH = [
  ...` ,  ,",-,#,~,=,!=,>=,<,:,/,(,*,\\,',%,\0,\u0301,议, OR ,draft,travel,color,green,about,Trip,Shelf,7,1e99`.split(
    ",",
  ),
  ..."in: is: has: on: before: after: pinned archived todo 2026 03-04 02-30 0000 9999-12-31".split(" "),
];

const pick = (words) => fc.constantFrom(...words.split(" "));
const call = (parts) => fc.tuple(...parts).map((texts) => texts.join(""));
const text = fc.constant;

/** Expressions that parse, whatever their types. */
const { expression } = fc.letrec((tie) => ({
  atom: pick(
    `content title creator creator_id visibility pinned has_link has_location created_ts updated_ts tag tags t now filename unused memo_id ` +
      `true null 0 -1 1.5 1e308 9223372036854775807 18446744073709551615u b"a" "" "draft" "travel" "PUBLIC" "(" "1h" "\\u0000" ` +
      `"2026-01-01T00:00:00Z" "99999999999h" [] ["travel"] [1,"a"] {} __proto__ constructor`,
  ),
  expression: fc.oneof(
    { depthSize: "medium", maxDepth: 4 },
    tie("atom"),
    call([tie("expression"), pick("== != < >= + - * / % && ||").map((sign) => ` ${sign} `), tie("expression")]),
    call([tie("atom"), pick("== != < >= in").map((sign) => ` ${sign} `), tie("expression")]),
    call([pick("( !( -( size( timestamp( duration( search( now( has( toString("), tie("expression"), text(")")]),
    call([
      tie("atom"),
      pick(".contains( .startsWith( .endsWith( .matches( .getMonth( .constructor("),
      tie("expression"),
      text(")"),
    ]),
    call([
      pick("tags.exists(t, tags.all(t, tags.exists_one(t, sets.contains(tags, sets.equivalent(tags,"),
      tie("expression"),
      text(")"),
    ]),
    call([tie("atom"), pick(".size() .getHours() .getDayOfWeek() .name [0]")]),
  ),
}));

const between = (signs) => pick(signs).map((sign) => ` ${sign} `);
const words = pick('content title creator visibility "" "draft" "Trip" "PUBLIC" "%" null');

/** Expressions whose types fit, most of which are accepted. */
const { condition } = fc.letrec((tie) => ({
  number: fc.oneof(
    { maxDepth: 3 },
    pick('created_ts updated_ts now size(content) size(tags) created_ts.getMonth() duration("1h") 0 -1 7 1e308'),
    call([text("("), tie("number"), between("+ - * / %"), tie("number"), text(")")]),
  ),
  condition: fc.oneof(
    { maxDepth: 4 },
    pick('pinned has_link has_location (tag)in["travel"] "travel"in(tags) search("draft") true'),
    call([tie("number"), between("== != < >="), tie("number")]),
    call([words, between("== != < >="), words]),
    call([pick("content title"), pick(".contains( .startsWith( .matches("), words, text(")")]),
    call([pick("( !("), tie("condition"), between("&& ||"), tie("condition"), text(")")]),
  ),
}));

const core = startCore();
beforeAll(() => fillWithEverything(core));

const namesAt = async (path) => (await core.get(path)).memos.map(({ name }) => name).sort();

test("no search fails, and every way of asking finds the same", async () => {
  await forAll(
    [textOf(SEARCH, { maxLength: 9 })],
    async (q) => {
      const found = await namesAt(`search?${new URLSearchParams({ q, scope: "OWN" })}`);
      expect(await namesAt(`search?${new URLSearchParams({ q, orderBy: "relevance" })}`)).toEqual(found);
      expect(await namesAt(`collection?${new URLSearchParams({ q, sortBy: "title" })}`)).toEqual(found);
      await core.get(`search:suggest?${new URLSearchParams({ q })}`);
    },
    200,
  );
  expect(core.reported).toEqual([]);
});

test("a filter is refused as invalid, or it and its opposite part the notes between them", async () => {
  const cut = fc.tuple(condition, fc.nat(40)).map(([filter, at]) => filter.slice(0, at) + filter.slice(at + 1));
  const listed = await namesAt("memos");
  let accepted = 0;
  await forAll(
    [fc.oneof(expression, condition, cut)],
    async (filter) => {
      const query = (filter) => new URLSearchParams({ filter });
      expect([200, 400]).toContain(await core.status("GET", `attachments?${query(filter)}`));
      const { status, json } = await core.send("GET", `memos?${query(filter)}`);
      if (status !== 200 || !filter.trim()) return expect(json.code ?? 3, json.message).toBe(3);
      accepted++;
      const both = [...json.memos.map(({ name }) => name), ...(await namesAt(`memos?${query(`!(${filter}\n)`)}`))];
      // A folder is listed only for some filters.
      expect(both.filter((name) => listed.includes(name)).sort()).toEqual(listed);
    },
    600,
  );
  expect(accepted).toBeGreaterThan(100);
  expect(core.reported).toEqual([]);
});
