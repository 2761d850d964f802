import type { z } from "zod";
import { ApiError, infoOf } from "../../../contract/errors.ts";
import { type Message, message } from "../../../contract/message.ts";
import { decodeMessage } from "../../../contract/stored-message.ts";
import { IS_REQUIRED } from "../../../contract/wire.ts";
import type { Actor } from "../actor.ts";

/** Room for a file of 30 MB in base64, and for a note on each of whose bytes JSON spends six. */
const MAX_BODY_BYTES = 41 * 1024 * 1024;
const MAX_ANONYMOUS_BYTES = 1024 * 1024;
/** The objects within a body whose keys are field names too, and not the user's data. */
const NESTED = /(Credentials|Config|Profile|Mapping|^(general|memoRelated|storage)Setting|^config|^reaction)$/;

export const camelCase = (name: string) => name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());

export const aboutField = (field: string, cause: Message) =>
  message("input.invalid", "{field}: {cause}", { field, cause });

export const missingField = (field: string) => new ApiError("invalid", aboutField(field, decodeMessage(IS_REQUIRED)));

export function readQuery<Query>(url: string, schema: z.ZodType<Query>): Query {
  const fields = new Map<string, string | string[]>();
  for (const [key, value] of new URL(url).searchParams) {
    const earlier = fields.get(camelCase(key));
    // A repeated name becomes a list, which the schema refuses if it knows the name.
    fields.set(camelCase(key), earlier === undefined ? value : [earlier, value].flat());
  }
  // Compiling the schema would delay a start by more than so few fields ever gain.
  return validate(schema, Object.fromEntries(fields), { jitless: true });
}

export async function readBytes(request: Request, actor: Actor): Promise<Uint8Array> {
  const limit = actor.id === 0 ? MAX_ANONYMOUS_BYTES : MAX_BODY_BYTES;
  const declared = request.headers.get("Content-Length");
  const bytes =
    declared === null
      ? await readUpTo(request, limit + 1)
      : Number(declared) <= limit && new Uint8Array(await request.arrayBuffer());
  if (bytes && bytes.length <= limit) return bytes;
  throw new ApiError(
    "invalid",
    actor.id === 0
      ? message("request.too-large-signed-out", "The request body is too large: without signing in, it may have 1 MB.")
      : message(
          "request.too-large",
          "The request body is too large: a note's content may have 5 MB, and a file in base64 30 MB. Send larger files to attachments:upload.",
        ),
  );
}

/** The start of a body. The rest is not waited for. */
export async function readUpTo(message: Request | Response, limit: number): Promise<Uint8Array> {
  // In Firefox a Request has no `body`.
  if (message.body === undefined) return new Uint8Array(await message.arrayBuffer()).subarray(0, limit);
  const chunks: Uint8Array[] = [];
  const reader = message.body?.getReader();
  let length = 0;
  while (reader && length < limit) {
    const { value } = await reader.read();
    if (!value) break;
    chunks.push(value.subarray(0, limit - length));
    length = Math.min(limit, length + value.length);
  }
  reader?.releaseLock();
  if (chunks[0]?.length === length) return chunks[0];
  const bytes = new Uint8Array(length);
  chunks.reduce((at, chunk) => {
    bytes.set(chunk, at);
    return at + chunk.length;
  }, 0);
  return bytes;
}

/** As in protobuf's JSON, keys may be in snake_case and `null` means "not given". */
export function readJsonBody<Body>(
  bytes: Uint8Array,
  schema: z.ZodType<Body>,
  mayBeEmpty = false,
): { body: Body; bodyKeys: string[] } {
  const json = mayBeEmpty && bytes.length === 0 ? {} : parseObject(bytes);
  return { body: validate(schema, givenFields(json)), bodyKeys: Object.keys(json).map(camelCase) };
}

function givenFields(json: object, depth = 0): object {
  const given = Object.entries(json).filter(([, value]) => value !== null);
  return Object.fromEntries(
    given.map(([key, value]) => {
      const isNested = depth < 3 && NESTED.test(camelCase(key)) && typeof value === "object" && !Array.isArray(value);
      return [camelCase(key), isNested ? givenFields(value, depth + 1) : value];
    }),
  );
}

function parseObject(bytes: Uint8Array): object {
  if (bytes.length === 0)
    throw new ApiError("invalid", message("request.empty", "The request body is empty; it must be a JSON object."));
  let json: unknown;
  try {
    json = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
  } catch (error) {
    throw new ApiError(
      "invalid",
      message("request.bad-json", "The request body is not valid JSON in UTF-8: {cause}", { cause: infoOf(error) }),
    );
  }
  if (typeof json !== "object" || json === null || Array.isArray(json)) {
    throw new ApiError("invalid", message("request.not-an-object", "The request body must be a JSON object."));
  }
  return json;
}

export function validate<Value>(schema: z.ZodType<Value>, input: unknown, options?: { jitless: boolean }): Value {
  const result = schema.safeParse(input, options);
  if (result.success) return result.data;
  const causes = result.error.issues.slice(0, 5).map(describeIssue);
  const joined = causes.reduce((first, second) => message("input.several", "{first}; {second}", { first, second }));
  throw new ApiError("invalid", joined);
}

/** A complaint that a person can cause by typing is an encoded message. The others stay in English. */
function describeIssue(issue: z.core.$ZodIssue): Message {
  const cause = decodeMessage(issue.message);
  const isTooLong = issue.code === "too_big" && issue.origin === "string" && !cause.code;
  const complaint = isTooLong ? tooLong(Number(issue.maximum)) : cause;
  return issue.path.length > 0 ? aboutField(issue.path.join("."), complaint) : complaint;
}

const tooLong = (limit: number) => message("input.too-long", "may have {limit} characters at most", { limit });
