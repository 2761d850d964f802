import { ApiError } from "../../../contract/errors.ts";
import { userName } from "../../../contract/ids.ts";
import { message } from "../../../contract/message.ts";
import { View, ViewInput } from "../../../contract/views.ts";
import { validate } from "../../kernel/http/input.ts";
import { maskOf } from "../../kernel/http/mask.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { readFilter } from "../../model/search/filter.ts";
import { requireSelf } from "../../model/users/users.ts";
import { requireNoSecret } from "./secrets.ts";
import { eraseView, listViews, type ViewRow, writeView } from "./views.ts";

type Collection = "shortcuts" | "views";

/** Memos has had two names for one resource. */
export const viewRoutes = [
  route("GET users/{username}/shortcuts", (call) => ({ shortcuts: list(call, "shortcuts") })),
  route("GET users/{username}/views", (call) => ({ memoViews: list(call, "views") })),
  ...routesAt("shortcuts"),
  ...routesAt("views"),
];

function routesAt(collection: Collection) {
  return [
    route(`POST users/{username}/${collection}`, async (call) => {
      const view = { ...call.body, uid: crypto.randomUUID() };
      const user = requireSelf(call);
      await readFilter(call.platform, "notes", view.filter);
      if (call.earlierResult() === undefined) await requireNoSecret(call, view);
      const uid = call.query.validateOnly
        ? view.uid
        : call.write((transaction) => writeView(transaction, user.id, view));
      return present(call, collection, { ...view, uid });
    }),
    route(`GET users/{username}/${collection}/{id}`, (call) => present(call, collection, requireView(call))),
    route(`PATCH users/{username}/${collection}/{id}`, async (call) => {
      const mask = maskOf(call, View);
      if (mask.has("filter")) await readFilter(call.platform, "notes", call.body.filter);
      const title = mask.has("title") ? call.body.title : undefined;
      const filter = mask.has("filter") ? call.body.filter : undefined;
      await requireNoSecret(call, { title, filter }, requireView(call));
      call.write((transaction) => {
        const view = requireView(call);
        const [title, filter, orderBy] = (["title", "filter", "orderBy"] as const).map(
          (field) => (mask.has(field) ? call.body : view)[field],
        );
        return writeView(transaction, call.actor.id, {
          uid: view.uid,
          ...validate(ViewInput, { title, filter, orderBy }),
        });
      });
      return present(call, collection, requireView(call));
    }),
    route(`DELETE users/{username}/${collection}/{id}`, (call) => {
      call.write((transaction) => eraseView(transaction, requireView(call).uid));
      return {};
    }),
  ];
}

function list(call: Call<"{username}">, collection: Collection): View[] {
  const rows = listViews(call.sql, requireSelf(call).id);
  return rows.map((row) => present(call, collection, row));
}

function present({ actor }: Call<"">, collection: Collection, { uid, title, filter, orderBy }: ViewRow): View {
  return { name: `${userName(actor.username)}/${collection}/${uid}`, title, filter, orderBy: orderBy || undefined };
}

function requireView(call: Call<"{username}{id}">): ViewRow {
  const view = call.sql.get<ViewRow>(
    "SELECT uid, title, filter, order_by AS orderBy FROM views WHERE uid = ? AND author_id = ?",
    [call.params.id, requireSelf(call).id],
  );
  if (!view) {
    throw new ApiError(
      "notFound",
      message("view.not-found", 'View "{id}" was not found.', { id: call.params.id.slice(0, 100) }),
    );
  }
  return view;
}
