import { loaded } from "../../../contract/loaded.ts";
import { allOf, type Condition } from "../../../contract/search/condition.ts";
import type { Platform } from "../../kernel/platform/platform.ts";
import type { Subject } from "./predicate.ts";

/** Reads a CEL filter. Its parser and the engine for regular expressions load on first use. @throws ApiError */
export async function readFilter(
  platform: Platform,
  subject: Subject,
  filter = "",
  timeZone?: string,
): Promise<Condition> {
  if (!filter.trim()) return allOf([]);
  const { compileFilter } = await loaded(import("./cel/compile.ts"));
  return compileFilter(platform, subject, filter, timeZone);
}
