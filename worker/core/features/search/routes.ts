import { z } from "zod";
import { daysInMonth, localTimes } from "../../../contract/days.ts";
import { ApiError } from "../../../contract/errors.ts";
import { Activity, Note, NotePage, SearchQuery, Suggestion } from "../../../contract/notes.ts";
import { parseSearch } from "../../../contract/search/parse.ts";
import { TimeZoneParam } from "../../../contract/wire.ts";
import { route } from "../../kernel/http/route.ts";
import { one } from "../../kernel/sql/sql.ts";
import { presentNote } from "../../model/present/note.ts";
import { searchFor } from "../../model/search/scope.ts";
import { listNotes } from "./list.ts";
import { suggest } from "./suggest.ts";

const TIMELINE = "notes WHERE state = 'NORMAL' AND author_id = ? AND type != 'FOLDER' AND comment_on IS NULL";

export const searchRoutes = [
  route({
    method: "GET",
    path: "/api/v1/search",
    access: "reader",
    query: SearchQuery,
    reply: NotePage,
    handle: (call) => listNotes(call, parseSearch(call.query.q, call.query.timeZone)),
  }),
  route({
    method: "GET",
    path: "/api/v1/search:suggest",
    query: SearchQuery,
    reply: Suggestion,
    handle: async (call) => ({
      suggestion: await suggest(call, call.query.q, (condition) => searchFor(call, condition, 1), call.query.timeZone),
    }),
  }),
  route({
    method: "GET",
    path: "/api/v1/memos:random",
    reply: Note,
    handle(call) {
      const { sql, actor } = call;
      const { count } = one<{ count: number }>(sql, `SELECT count(*) AS count FROM ${TIMELINE}`, [actor.id]);
      const note = sql.get<{ id: number }>(`SELECT id FROM ${TIMELINE} LIMIT 1 OFFSET ?`, [
        actor.id,
        Math.floor(Math.random() * count),
      ]);
      if (!note) throw new ApiError("notFound", "There are no notes yet.");
      return presentNote(call, actor, note.id);
    },
  }),
  route({
    method: "GET",
    path: "/api/v1/activity",
    query: z.object({
      month: z.string().regex(/^\d{4}-(0[1-9]|1[0-2])$/, "must be a month, such as 2026-03"),
      timeZone: TimeZoneParam.optional(),
    }),
    reply: Activity,
    handle({ sql, actor, query }) {
      const [year = 0, month = 0] = query.month.split("-").map(Number);
      const startOf = localTimes(query.timeZone);
      const days = Array.from({ length: daysInMonth(year, month) }, (_, index) => ({
        date: `${query.month}-${String(index + 1).padStart(2, "0")}`,
        ...one<{ noteCount: number }>(
          sql,
          `SELECT count(*) AS noteCount FROM ${TIMELINE} AND create_time >= ? AND create_time < ?`,
          [actor.id, startOf(year, month, index + 1), startOf(year, month, index + 2)],
        ),
      }));
      return { days };
    },
  }),
];
