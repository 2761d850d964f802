import { z } from "zod";
import { idOf } from "../../contract/ids.ts";
import { Job } from "../../contract/jobs.ts";
import { loaded } from "../../contract/loaded.ts";
import { SearchQuery } from "../../contract/notes.ts";
import { allOf } from "../../contract/search/condition.ts";
import { parseSearch } from "../../contract/search/parse.ts";
import { BooleanParam } from "../../contract/wire.ts";
import { type Call, route } from "../http/route.ts";
import { requireNote } from "../notes/rows.ts";
import { readFilter } from "../search/filter.ts";
import { createMatcher } from "../search/matcher.ts";
import { searchFor } from "../search/scope.ts";
import { createPacer } from "../store/pacer.ts";
import { fragment, one, select } from "../store/sql.ts";
import { subtreeOf } from "../tree/rows.ts";
import { requireUnlocked } from "../vault/routes.ts";

const SCAN_ROWS = 1000;

const DecryptQuery = z.object({ decrypt: BooleanParam.optional() });
const keysAskedFor = (call: Call<"", z.output<typeof DecryptQuery>>) =>
  call.query.decrypt ? requireUnlocked(call) : undefined;

const ExportQuery = SearchQuery.pick({ q: true, filter: true, state: true, among: true, timeZone: true }).extend({
  ...DecryptQuery.shape,
  exportId: z.string().optional(),
  subtree: z.string().optional(),
});
type ExportCall = Call<"", z.output<typeof ExportQuery>>;

const present = ({ name, state, done, total, error }: Job): Job => ({ name, state, done, total, error });

export const exportRoutes = [
  route({
    method: "GET",
    path: "/api/v1/export",
    takesCookie: true,
    query: ExportQuery,
    async handle(call) {
      const { exports, actor, query, store } = call;
      const decryptWith = keysAskedFor(call);
      const job = query.exportId ? exports.require(actor, query.exportId) : exports.add(actor);
      const top = query.subtree ? requireNote(call.sql, actor, idOf(query.subtree)) : undefined;
      const named = top ? subtreeUids(call, top.id) : (job.noteUids ?? query.among?.map(idOf));
      const isWhole = !(named || query.q.trim() || query.filter?.trim() || query.state);
      const head = store.head();
      const noteUids = named
        ? [...new Set(named)]
        : await (isWhole
            ? matchingUids(call, true)
            : call.vault.serve(actor.id, false, (sql) => matchingUids({ ...call, sql }, false)));
      const { sendArchive } = await loaded(import("./download.ts"));
      return sendArchive(
        call,
        { noteUids, isWhole, topUid: top?.uid, timeZone: query.timeZone, decryptWith },
        job,
        head,
      );
    },
  }),
  route({
    method: "POST",
    path: "/api/v1/exports",
    body: z.object({ names: z.array(z.string()).optional() }),
    reply: Job,
    handle: ({ exports, actor, body }) => present(exports.add(actor, body.names?.map(idOf))),
  }),
  route({
    method: "GET",
    path: "/api/v1/exports/{id}",
    reply: Job,
    handle: ({ exports, actor, params }) => present(exports.require(actor, params.id)),
  }),
  route({
    method: "POST",
    path: "/api/v1/exports/{id}:cancel",
    reply: Job,
    handle({ exports, actor, params }) {
      const job = exports.require(actor, params.id);
      if (job.state === "RUNNING") job.state = "CANCELLED";
      return present(job);
    },
  }),
  route({
    method: "GET",
    path: "/api/v1/memos/{id}:export",
    takesCookie: true,
    query: DecryptQuery,
    handle: async (call) => (await loaded(import("./download.ts"))).sendNote(call, call.params.id, keysAskedFor(call)),
  }),
];

const subtreeUids = ({ sql }: ExportCall, topId: number) =>
  select<{ uid: string }>(sql, fragment`SELECT uid FROM notes WHERE id IN (${subtreeOf(topId)}) ORDER BY id`).map(
    ({ uid }) => uid,
  );

/** In the order of the table, a stretch at a time: a search's own paging would sort its matches again for every page. */
async function matchingUids(call: ExportCall, isWhole: boolean): Promise<string[]> {
  const { sql, platform, query, actor } = call;
  const filter = await readFilter(platform, "notes", query.filter, query.timeZone);
  const { scope, condition } = searchFor(call, allOf([parseSearch(query.q, query.timeZone), filter]), 0);
  const { last } = one<{ last: number }>(sql, "SELECT coalesce(max(id), 0) AS last FROM notes");
  const [uids, pace] = [[] as string[], createPacer(platform)];
  for (let after = 0; after < last; after += SCAN_ROWS) {
    const test = isWhole ? fragment`n.author_id = ${actor.id}` : scope;
    const stretch = fragment`n.id > ${after} AND n.id <= ${after + SCAN_ROWS}`;
    const rows = select<{ id: number; uid: string }>(
      sql,
      fragment`SELECT id, uid FROM notes n NOT INDEXED WHERE ${stretch} AND ${test}`,
    );
    const ids = rows.map(({ id }) => id);
    const matching = new Set(isWhole ? ids : await createMatcher(call)(ids, condition));
    uids.push(...rows.filter(({ id }) => matching.has(id)).map(({ uid }) => uid));
    await pace();
  }
  return uids;
}
