import { NotePage, SearchQuery } from "../../contract/notes.ts";
import { parseSearch } from "../../contract/search/parse.ts";
import { route } from "../http/route.ts";
import { listNotes } from "./list.ts";

export const searchRoutes = [
  route({
    method: "GET",
    path: "/api/v1/search",
    query: SearchQuery,
    reply: NotePage,
    handle: ({ sql, actor, query }) => listNotes(sql, actor, query, parseSearch(query.q)),
  }),
];
