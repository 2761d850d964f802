import type { ASTNode } from "@marcbachmann/cel-js";
import { ApiError } from "../../../../contract/errors.ts";
import { type Message, message } from "../../../../contract/message.ts";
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

export const badFilter = (at: { start: number }, cause: Message) =>
  new ApiError(
    "invalid",
    message("filter.invalid", "filter: {cause}, at character {position}.", { cause, position: at.start + 1 }),
  );

export const EXPECTED: Record<ValueType, Message> = {
  text: message("filter.needs-text-value", "a text is expected"),
  number: message("filter.needs-number", "a number is expected"),
  null: message("filter.needs-null", "a null is expected"),
};

export const unsupported = (node: ASTNode) =>
  badFilter(
    node,
    message("filter.unsupported", "“{input}” is not supported here", {
      input: node.input.slice(node.start, node.end).slice(0, 80),
    }),
  );

export function textLiteral(node: ASTNode | undefined, parent: ASTNode): string {
  if (node?.op === "value" && typeof node.args === "string") return node.args.toWellFormed();
  throw badFilter(node ?? parent, message("filter.needs-text", "a quoted text is expected"));
}

export function listItems(node: ASTNode | undefined, parent: ASTNode): ASTNode[] {
  if (node?.op === "list") return node.args;
  throw badFilter(node ?? parent, message("filter.needs-list", "a list in [ ] is expected"));
}
