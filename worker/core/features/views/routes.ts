import { z } from "zod";
import { ApiError } from "../../../contract/errors.ts";
import { userName } from "../../../contract/ids.ts";
import { View, ViewInput } from "../../../contract/views.ts";
import { BooleanParam, Empty } from "../../../contract/wire.ts";
import { validate } from "../../kernel/http/input.ts";
import { MaskQuery, maskOf } from "../../kernel/http/mask.ts";
import { type Call, route } from "../../kernel/http/route.ts";
import { clearRoute } from "../../model/content/clear.ts";
import { readFilter } from "../../model/search/filter.ts";
import { requireSelf } from "../../model/users/users.ts";
import { requireNoSecret } from "./secrets.ts";
import { eraseView, listViews, type ViewRow, writeView } from "./views.ts";

/** Memos has had two names for one resource. */
export const viewRoutes = [...routesAt("shortcuts", "shortcuts"), ...routesAt("views", "memoViews")];

function routesAt(collection: "shortcuts" | "views", listKey: string) {
  const path = `/api/v1/users/{username}/${collection}` as const;
  const present = ({ actor }: Call<"">, { uid, title, filter, orderBy }: ViewRow): View => ({
    name: `${userName(actor.username)}/${collection}/${uid}`,
    title,
    filter,
    orderBy: orderBy || undefined,
  });
  return [
    route({
      method: "GET",
      path,
      reply: z.object({ [listKey]: z.array(View) }),
      handle(call) {
        const rows = listViews(call.sql, requireSelf(call).id);
        return { [listKey]: rows.map((row) => present(call, row)) };
      },
    }),
    clearRoute({
      method: "POST",
      path,
      query: z.object({ validateOnly: BooleanParam.optional() }),
      body: ViewInput,
      reply: View,
      async handle(call) {
        const view = { ...call.body, uid: crypto.randomUUID() };
        const user = requireSelf(call);
        await readFilter(call.platform, "notes", view.filter);
        if (call.earlierResult() === undefined) await requireNoSecret(call, view);
        const uid = call.query.validateOnly
          ? view.uid
          : call.write((transaction) => writeView(transaction, user.id, view));
        return present(call, { ...view, uid });
      },
    }),
    route({ method: "GET", path: `${path}/{id}`, reply: View, handle: (call) => present(call, requireView(call)) }),
    clearRoute({
      method: "PATCH",
      path: `${path}/{id}`,
      query: MaskQuery,
      body: ViewInput.partial(),
      reply: View,
      async handle(call) {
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
        return present(call, requireView(call));
      },
    }),
    route({
      method: "DELETE",
      path: `${path}/{id}`,
      reply: Empty,
      handle(call) {
        call.write((transaction) => eraseView(transaction, requireView(call).uid));
        return {};
      },
    }),
  ];
}

function requireView(call: Call<"{username}{id}">): ViewRow {
  const view = call.sql.get<ViewRow>(
    "SELECT uid, title, filter, order_by AS orderBy FROM views WHERE uid = ? AND author_id = ?",
    [call.params.id, requireSelf(call).id],
  );
  if (!view) throw new ApiError("notFound", `View "${call.params.id.slice(0, 100)}" was not found.`);
  return view;
}
