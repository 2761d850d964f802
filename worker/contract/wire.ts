import { z } from "zod";
import { isTimeZone } from "./days.ts";
import { ID_PATTERN } from "./ids.ts";
import { message } from "./message.ts";
import { encodeMessage } from "./stored-message.ts";

/** Building blocks for resource schemas: strict in what they emit, lenient in what they accept. */

const EARLIEST = Date.parse("0001-01-01T00:00:00Z") / 1000;
const LATEST = Date.parse("9999-12-31T23:59:59Z") / 1000;

export const isStorableTime = (seconds: number) => seconds >= EARLIEST && seconds <= LATEST;

export const IS_REQUIRED = encodeMessage(message("input.required", "is required"));

export const Id = z
  .string()
  .regex(
    ID_PATTERN,
    encodeMessage(message("input.bad-id", "must be 1 to 36 letters, digits or hyphens, with no hyphen at either end")),
  );

/** An id that a request may choose for what it creates. */
export const OptionalId = z.preprocess((id?: string) => id || undefined, Id.optional());

export const Time = z.iso.datetime({
  offset: true,
  error: "must be an RFC 3339 time, such as 2026-03-04T05:06:07Z",
});

/** A time on the wire, read as whole Unix seconds. */
export const TimeInput = Time.transform((time) => Math.floor(Date.parse(time) / 1000)).refine(
  isStorableTime,
  encodeMessage(message("input.time-out-of-range", "must lie between the years 1 and 9999")),
);

export const formatTime = (seconds: number) => `${new Date(seconds * 1000).toISOString().slice(0, -5)}Z`;

/** Half a surrogate pair has no UTF-8 form. Refusing it would refuse the words around it too. */
export const TextInput = z.string().transform((text) => text.toWellFormed());

/** An enum by name or by its 1-based number. Zero and the `…_UNSPECIFIED` name mean "not given". */
export function enumInput<const Names extends readonly [string, ...string[]]>(names: Names, unspecified: string) {
  function byName(value: unknown) {
    if (value === unspecified || value === 0 || value === "0" || value === "") return undefined;
    return /^\d+$/.test(String(value)) ? (names[Number(value) - 1] ?? value) : value;
  }
  // The input's type is what the UI may send.
  return z.preprocess((value: Names[number]) => byName(value), z.enum(names).optional());
}

export const IntegerParam = z
  .string()
  .regex(/^(-?\d+)?$/, "must be a whole number")
  .transform(Number);

export const BooleanParam = z.stringbool();

/** A comma-separated query parameter. */
export const ListParam = z.string().transform((list) =>
  list
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean),
);

export const PageQuery = z.object({ pageSize: IntegerParam, pageToken: z.string() }).partial();

export const MaskQuery = z.object({ updateMask: ListParam.optional() });

/** Days are counted in this IANA zone. It defaults to the zone of the device. */
export const TimeZoneParam = z.string().refine(isTimeZone, "must be an IANA time zone, such as Asia/Tokyo");

export const WebAddress = z
  .url({ protocol: /^https?$/, error: encodeMessage(message("input.bad-address", "must be an http or https address")) })
  .max(2000);

/** The reply of a route that has nothing to return. */
export const Empty = z.object({});
