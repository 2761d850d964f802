import type { z } from "zod";
import { idOf } from "../../../contract/ids.ts";
import { loaded } from "../../../contract/loaded.ts";
import type { DownloadQuery, ExportQuery } from "../../../contract/routes/exports.ts";
import { allOf } from "../../../contract/search/condition.ts";
import { parseSearch } from "../../../contract/search/parse.ts";
import type { ExportJob } from "../../../contract/transfer.ts";
import { findDecryptedView, requireDecryptedView } from "../../features/vault/access.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { fragment, one, select } from "../../kernel/sql/sql.ts";
import { createTolerance, isDamage } from "../../kernel/sql/tolerant-sql.ts";
import { createPacer, forEachPaced } from "../../kernel/store/pacer.ts";
import { requireNote } from "../../model/notes/rows.ts";
import { readFilter } from "../../model/search/filter.ts";
import { createMatcher } from "../../model/search/matcher.ts";
import { searchFor } from "../../model/search/scope.ts";
import { subtreeOf } from "../../model/tree/rows.ts";
import { exportsOf } from "./exports.ts";

const SCAN_ROWS = 1000;

const keysAskedFor = (call: Call<"", z.output<typeof DownloadQuery>>) =>
  call.query.decrypt ? requireDecryptedView(call) : undefined;

type ExportCall = Call<"", z.output<typeof ExportQuery>>;

const present = ({ name, state, done, total, error, incomplete }: ExportJob): ExportJob => ({
  name,
  state,
  done,
  total,
  error,
  incomplete,
});

function jobOf(call: Call<"", { exportId?: string }>) {
  const { actor, query } = call;
  return query.exportId ? exportsOf(call).require(actor, query.exportId) : exportsOf(call).add(actor);
}

export const exportRoutes = [
  route("GET export", async (asked) => {
    const decryptWith = keysAskedFor(asked);
    const job = jobOf(asked);
    const query = { ...asked.query, ...job.search };
    const call = { ...asked, query };
    const top = query.subtree ? requireNote(call.sql, call.actor, idOf(query.subtree)) : undefined;
    const named = top ? subtreeUids(call, top.id) : (job.noteUids ?? query.among?.map(idOf));
    const isWhole = !(named || query.q.trim() || query.filter?.trim() || query.state);
    const head = call.store.head();
    const listed = isWhole ? await allUids(call) : { noteUids: await chosenUids(call, named) };
    const { sendArchive } = await loaded(import("./download.ts"));
    return sendArchive(
      call,
      { ...listed, isWhole, topUid: top?.uid, timeZone: query.timeZone, decryptWith },
      job,
      head,
    );
  }),
  route("POST exports", (call) => {
    const { names, ...search } = call.body;
    return present(exportsOf(call).add(call.actor, { noteUids: names?.map(idOf), search }));
  }),
  route("GET exports/{id}", (call) => present(exportsOf(call).require(call.actor, call.params.id))),
  route("POST exports/{id}:cancel", (call) => {
    const job = exportsOf(call).require(call.actor, call.params.id);
    if (job.state === "RUNNING") job.state = "CANCELLED";
    return present(job);
  }),
  route("GET memos/{id}:export", async (call) => {
    const { sendNote } = await loaded(import("./download.ts"));
    return sendNote(call, call.params.id, jobOf(call), keysAskedFor(call));
  }),
];

const subtreeUids = ({ sql }: ExportCall, topId: number) =>
  select<{ uid: string }>(sql, fragment`SELECT uid FROM notes WHERE id IN (${subtreeOf(topId)}) ORDER BY id`).map(
    ({ uid }) => uid,
  );

async function chosenUids(call: ExportCall, named?: string[]): Promise<string[]> {
  if (named) return [...new Set(named)];
  const view = findDecryptedView(call);
  await view?.whenComplete();
  return matchingUids({ ...call, sql: view?.sql ?? call.sql }, false);
}

/** If a page of the table is damaged, the notes on its other pages are looked up one by one. */
async function allUids(call: ExportCall): Promise<{ noteUids: string[]; hasUnlisted?: boolean }> {
  try {
    return { noteUids: await matchingUids(call, true) };
  } catch (error) {
    if (!isDamage(error)) throw error;
  }
  const { listNotes } = await loaded(import("./salvage.ts"));
  const sql = createTolerance().wrap(call.sql);
  const noteUids: string[] = [];
  await forEachPaced(listNotes(sql, call.actor.id), createPacer(call.platform), ({ id }) => {
    const note = sql.get<{ uid: string }>("SELECT uid FROM notes WHERE id = ?", [id]);
    if (note) noteUids.push(note.uid);
  });
  return { noteUids, hasUnlisted: true };
}

/** In the order of the table, a stretch at a time: a search's own paging would sort its matches again for every page. */
async function matchingUids(call: ExportCall, isWhole: boolean): Promise<string[]> {
  const { sql, platform, query, actor } = call;
  const filter = await readFilter(platform, "notes", query.filter, query.timeZone);
  const { scope, condition } = searchFor(call, allOf([parseSearch(query.q, query.timeZone), filter]), 0);
  const { last } = one<{ last: number }>(sql, "SELECT coalesce(max(id), 0) AS last FROM notes");
  const uids: string[] = [];
  const pace = createPacer(platform);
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
