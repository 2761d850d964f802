import { TagList } from "../../contract/tags.ts";
import { route } from "../http/route.ts";
import { listTags } from "./counts.ts";

export const tagRoutes = [
  route({
    method: "GET",
    path: "/api/v1/tags",
    reply: TagList,
    handle: ({ sql, actor }) => ({ tags: listTags(sql, actor.id) }),
  }),
];
