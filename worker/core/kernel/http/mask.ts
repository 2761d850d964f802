import type { z } from "zod";
import { ApiError } from "../../../contract/errors.ts";
import { message } from "../../../contract/message.ts";
import type { MaskQuery } from "../../../contract/wire.ts";
import { camelCase } from "./input.ts";

/**
 * The fields that a PATCH sets: those in `updateMask`, or else the body's keys. A key that the
 * resource does not have is refused, because it is most likely a misspelt edit.
 */
export function maskOf(
  { query, bodyKeys }: { query: z.output<typeof MaskQuery>; bodyKeys: string[] },
  resource: z.ZodObject,
): Set<string> {
  const unknown = bodyKeys.find((key) => !Object.hasOwn(resource.shape, key));
  if (unknown !== undefined) {
    throw new ApiError(
      "invalid",
      message("input.unknown-field", 'Unknown field "{field}".', { field: unknown.slice(0, 100) }),
    );
  }
  const paths = query.updateMask?.length ? query.updateMask.map(camelCase) : bodyKeys;
  return new Set(paths.includes("*") ? bodyKeys : paths);
}
