import { z } from "zod";
import { version } from "../../package.json" with { type: "json" };
import { WHO_MAY_CALL } from "../../worker/contract/routes/spec.ts";
import { MessageInfo } from "../../worker/contract/stored-message.ts";
import type { Route } from "../../worker/core/kernel/http/route.ts";

const ErrorBody = z.object({
  code: z.int(),
  message: z.string(),
  messageInfo: MessageInfo,
  details: z.array(z.object({ reason: z.string() })),
});
const RAW = { "*/*": { schema: { type: "string", format: "binary" } } };

function schemaOf(schema: z.ZodType, io: "input" | "output") {
  const { $schema, ...rest } = z.toJSONSchema(schema, { io, unrepresentable: "any", reused: "inline" });
  return rest;
}

const asJson = (schema: object) => ({ "application/json": { schema } });

/** A server does not serve the docs, so a link to one of their pages becomes its path. */
const withoutLinks = (markdown: string) => markdown.replace(/\[([^\]]+)\]\((docs\/[^)]+)\)/g, "$1 (see $2)");

/** Made from the schemas that check the requests, so the two cannot differ. */
export function openApi(routes: Route[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes)
    paths[route.path] = { ...paths[route.path], [route.method.toLowerCase()]: operationOf(route) };
  return {
    openapi: "3.1.0",
    info: { title: "Satchel", version },
    servers: [{ url: "/" }],
    paths,
    components: {
      schemas: { Error: schemaOf(ErrorBody, "output") },
      securitySchemes: { token: { type: "http", scheme: "bearer" } },
    },
  };
}

function operationOf({ method, path, description, access = "user", query, body, takesFile, reply }: Route): object {
  const { properties = {}, required = [] } = query ? schemaOf(query, "input") : {};
  const words = path.replace("/api/v1", "").match(/[A-Za-z]+/g) ?? [];
  return {
    operationId: method.toLowerCase() + words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join(""),
    tags: words.slice(0, 1),
    description: `${withoutLinks(description)}\n\nCallers: ${WHO_MAY_CALL[access]}`,
    security: access === "user" || access === "admin" ? [{ token: [] }] : [{ token: [] }, {}],
    parameters: [
      ...Array.from(path.matchAll(/\{(\w+)\}/g), ([, name]) => ({
        name,
        in: "path",
        required: true,
        schema: { type: "string" },
      })),
      ...Object.entries(properties).map(([name, schema]) => ({
        name,
        in: "query",
        required: required.includes(name),
        schema,
      })),
      ...(access === "guest" ? [{ name: "share_token", in: "query", schema: { type: "string" } }] : []),
    ],
    requestBody:
      body || takesFile ? { required: true, content: body ? asJson(schemaOf(body, "input")) : RAW } : undefined,
    responses: {
      200: { description: "Success.", content: reply ? asJson(schemaOf(reply, "output")) : RAW },
      default: { description: "Failure.", content: asJson({ $ref: "#/components/schemas/Error" }) },
    },
  };
}
