import type { z } from "zod";
import { ApiError } from "../../../contract/errors.ts";
import { ViewInput } from "../../../contract/views.ts";
import { Id } from "../../../contract/wire.ts";
import { kind } from "../../kernel/entities/kind.ts";
import { noteByUid } from "../../model/notes/rows.ts";
import { readFilter } from "../../model/search/filter.ts";
import { userIdOf } from "../../model/users/users.ts";
import { requestWipe } from "../../model/write/envelopes.ts";
import { eraseView, writeView } from "./views.ts";

const ViewState = ViewInput.extend({ author: Id });
type ViewState = z.output<typeof ViewState>;

export const syncedView = kind<ViewState>({
  schema: ViewState,
  read: (sql, uid) =>
    sql.get(
      "SELECT title, filter, order_by AS orderBy, (SELECT uid FROM users WHERE id = author_id) AS author FROM views WHERE uid = ?",
      [uid],
    ),
  write: (transaction, uid, state) =>
    writeView(transaction, userIdOf(transaction.sql, state.author), { ...state, uid }),
  erase(transaction, uid) {
    eraseView(transaction, uid);
    // Another device has made a protected note of it.
    if (noteByUid(transaction.sql, uid)?.isProtected) requestWipe(transaction.sql);
  },
  owner: (sql, uid) => sql.get<{ id: number }>("SELECT author_id AS id FROM views WHERE uid = ?", [uid])?.id,
  describe: (_, { title }) => ({ label: title }),
  checkAhead: async (platform, _, { filter }) => void (await readFilter(platform, "notes", filter)),
  check(_transaction, sender, _uid, state) {
    if (state.author !== sender.uid) throw new ApiError("forbidden", "This belongs to another user.");
    return state;
  },
  rename({ sql, record }, uid, newUid) {
    record("view", uid, { erased: true });
    record("view", newUid);
    sql.run("UPDATE views SET uid = ? WHERE uid = ?", [newUid, uid]);
  },
});
