import type { ASTNode } from "@marcbachmann/cel-js";
import { ApiError } from "../../../../contract/errors.ts";
import { message } from "../../../../contract/message.ts";
import type { Field, Flag } from "../../../../contract/search/condition.ts";
import type { Subject } from "../predicate.ts";

/** Times and durations are numbers of seconds, so Memos' old integer times work beside its timestamps. */
export type ValueType = "text" | "number" | "null";

/** The names that a filter may use. */
export interface Scope {
  subject: Subject;
  fields: Map<string, [Field, ValueType]>;
  flags: Map<string, Flag>;
  /** Unix seconds. */
  now: number;
  timeZone?: string;
}

export const NAMES: Record<Subject, Pick<Scope, "fields" | "flags">> = {
  notes: {
    fields: new Map([
      ["content", ["content", "text"]],
      ["title", ["title", "text"]],
      ["creator", ["creator", "text"]],
      ["creator_id", ["creatorId", "number"]],
      ["visibility", ["visibility", "text"]],
      ["created_ts", ["createTime", "number"]],
      ["updated_ts", ["updateTime", "number"]],
    ]),
    flags: new Map([
      ["pinned", "pinned"],
      ["has_link", "link"],
      ["has_code", "code"],
      ["has_task_list", "task"],
      ["has_incomplete_tasks", "todo"],
      ["has_location", "location"],
    ]),
  },
  attachments: {
    fields: new Map([
      ["filename", ["filename", "text"]],
      ["mime_type", ["mimeType", "text"]],
      ["create_time", ["createTime", "number"]],
      ["memo_id", ["noteId", "number"]],
    ]),
    flags: new Map([["unused", "unused"]]),
  },
};

export const isName = (node: ASTNode | undefined, name: string) => node?.op === "id" && node.args === name;

export const badFilter = (at: { start: number }, cause: string) =>
  new ApiError(
    "invalid",
    message("filter.invalid", "filter: {cause}, at character {position}.", { cause, position: at.start + 1 }),
  );

export const unsupported = (node: ASTNode) =>
  badFilter(node, `“${node.input.slice(node.start, node.end).slice(0, 80)}” is not supported here`);

export function textLiteral(node: ASTNode | undefined, parent: ASTNode): string {
  if (node?.op === "value" && typeof node.args === "string") return node.args.toWellFormed();
  throw badFilter(node ?? parent, "a quoted text is expected");
}

export function listItems(node: ASTNode | undefined, parent: ASTNode): ASTNode[] {
  if (node?.op === "list") return node.args;
  throw badFilter(node ?? parent, "a list in [ ] is expected");
}
