import { daysInMonth, localTimes } from "../../../contract/days.ts";
import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import { parseSearch } from "../../../contract/search/parse.ts";
import { route } from "../../kernel/http/route.ts";
import { one } from "../../kernel/sql/sql.ts";
import { presentNote } from "../../model/present/note.ts";
import { searchFor } from "../../model/search/scope.ts";
import { listNotes } from "./list.ts";
import { suggest } from "./suggest.ts";

const TIMELINE = "notes WHERE state = 'NORMAL' AND author_id = ? AND type != 'FOLDER' AND comment_on IS NULL";

export const searchRoutes = [
  route("GET search", (call) => listNotes(call, parseSearch(call.query.q, call.query.timeZone))),
  route("GET search:suggest", async (call) => ({
    suggestion: await suggest(call, call.query.q, (condition) => searchFor(call, condition, 1), call.query.timeZone),
  })),
  route("GET memos:random", (call) => {
    const { sql, actor } = call;
    const { count } = one<{ count: number }>(sql, `SELECT count(*) AS count FROM ${TIMELINE}`, [actor.id]);
    const note = sql.get<{ id: number }>(`SELECT id FROM ${TIMELINE} LIMIT 1 OFFSET ?`, [
      actor.id,
      Math.floor(Math.random() * count),
    ]);
    if (!note) throw new ApiError("notFound", message("note.none-yet", "There are no notes yet."));
    return presentNote(call, actor, note.id);
  }),
  route("GET activity", ({ sql, actor, query }) => {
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
  }),
];
