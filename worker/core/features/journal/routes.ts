import { localTimes } from "../../../contract/days.ts";
import { ApiError } from "../../../contract/errors.ts";
import { readJournalDate } from "../../../contract/journal.ts";
import { message } from "../../../contract/message.ts";
import { createDigest } from "../../kernel/bytes/digest.ts";
import { route } from "../../kernel/http/route.ts";
import { presentNote, replyWithNote } from "../../model/present/note.ts";
import { finishCopying } from "../tree/duplicate.ts";
import { ensureJournalNote, findJournalNote, TOP } from "./journal.ts";

export const journalRoutes = [
  route("GET journal/{date}", (call) => {
    const { sql, actor, params } = call;
    const note = findJournalNote(sql, actor, requireDate(params.date));
    if (!note || note.state === "DELETED") {
      throw new ApiError(
        "notFound",
        message("journal.no-note", "{date} has no journal note yet.", { date: params.date }),
      );
    }
    return presentNote(call, actor, note.id);
  }),
  route("POST journal/{date}", async (call) => {
    const { actor, params, query, write } = call;
    const date = requireDate(params.date);
    const localTime = localTimes(query.timeZone);
    const digest = await createDigest();
    const uid = write((transaction) => ensureJournalNote({ transaction, author: actor, digest, localTime }, date).uid);
    await finishCopying(call);
    return replyWithNote(call, uid);
  }),
];

function requireDate(date: string): string {
  if (date === TOP || readJournalDate(date)) return date;
  throw new ApiError(
    "invalid",
    message("journal.bad-date", '"{date}" is not a date such as 2026-03-04, 2026-W10, 2026-03 or 2026.', {
      date: date.slice(0, 100),
    }),
  );
}
