import type { z } from "zod";
import { ApiError, messageOf } from "../../contract/errors.ts";

/** Room for a file of 30 MB in base64, and for a note on each of whose bytes JSON spends six. */
const MAX_BODY_BYTES = 41 * 1024 * 1024;

export const camelCase = (name: string) => name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());

export function readQuery<Query>(url: string, schema: z.ZodType<Query>): Query {
  const fields = new Map<string, string | string[]>();
  for (const [key, value] of new URL(url).searchParams) {
    const earlier = fields.get(camelCase(key));
    // A repeated name becomes a list, which the schema refuses if it knows the name.
    fields.set(camelCase(key), earlier === undefined ? value : [earlier, value].flat());
  }
  return validate(schema, Object.fromEntries(fields));
}

export async function readBytes(request: Request): Promise<Uint8Array> {
  const declared = Number(request.headers.get("Content-Length"));
  const bytes = declared > MAX_BODY_BYTES ? undefined : new Uint8Array(await request.arrayBuffer());
  if (!bytes || bytes.length > MAX_BODY_BYTES) {
    throw new ApiError(
      "invalid",
      "The request body is too large: a note's content may have 5 MB, and a file in base64 30 MB. Send larger files to attachments:upload.",
    );
  }
  return bytes;
}

/** As in protobuf's JSON, keys may be in snake_case and `null` means "not given". */
export function readJsonBody<Body>(bytes: Uint8Array, schema: z.ZodType<Body>): { body: Body; bodyKeys: string[] } {
  const fields = Object.entries(parseObject(bytes)).map(([key, value]) => [camelCase(key), value] as const);
  const given = fields.filter(([, value]) => value !== null);
  return { body: validate(schema, Object.fromEntries(given)), bodyKeys: fields.map(([key]) => key) };
}

function parseObject(bytes: Uint8Array): object {
  if (bytes.length === 0) throw new ApiError("invalid", "The request body is empty; it must be a JSON object.");
  let json: unknown;
  try {
    json = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
  } catch (error) {
    throw new ApiError("invalid", `The request body is not valid JSON in UTF-8: ${messageOf(error)}`);
  }
  if (typeof json !== "object" || json === null || Array.isArray(json)) {
    throw new ApiError("invalid", "The request body must be a JSON object.");
  }
  return json;
}

export function validate<Value>(schema: z.ZodType<Value>, input: unknown): Value {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const causes = result.error.issues
    .slice(0, 5)
    .map(({ path, message }) => (path.length > 0 ? `${path.join(".")}: ${message}` : message));
  throw new ApiError("invalid", causes.join("; "));
}
