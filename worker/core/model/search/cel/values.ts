import type { ASTNode } from "@marcbachmann/cel-js";
import { message } from "../../../../contract/message.ts";
import type { Operand, TimePart } from "../../../../contract/search/condition.ts";
import { TimeInput } from "../../../../contract/wire.ts";
import { badFilter, EXPECTED, isName, type Scope, textLiteral, unsupported, type ValueType } from "./scope.ts";

interface Value {
  operand: Operand;
  type: ValueType;
}

/** Each getter's part of a time, and what CEL takes off it to count from 0. */
const GETTERS = new Map<string, [TimePart, number]>([
  ["getFullYear", ["year", 0]],
  ["getMonth", ["month", 1]],
  ["getDate", ["date", 0]],
  ["getDayOfMonth", ["date", 1]],
  ["getDayOfWeek", ["weekday", 0]],
  ["getDayOfYear", ["dayOfYear", 1]],
  ["getHours", ["hour", 0]],
  ["getMinutes", ["minute", 0]],
  ["getSeconds", ["second", 0]],
]);
const SECONDS: Record<string, number> = { h: 3600, m: 60, s: 1, ms: 1e-3, us: 1e-6, ns: 1e-9 };
const DURATION_PART = /(\d+(?:\.\d+)?)(h|ms|m|s|us|ns)/g;

export const constant = (value: string | number | null): Operand => ({ kind: "value", value });
const number = (operand: Operand): Value => ({ operand, type: "number" });

export function readValue(node: ASTNode, scope: Scope): Value {
  switch (node.op) {
    case "value":
      if (typeof node.args === "string") return { operand: constant(textLiteral(node, node)), type: "text" };
      if (typeof node.args === "number" || typeof node.args === "bigint") return number(constant(Number(node.args)));
      if (node.args === null) return { operand: constant(null), type: "null" };
      break;
    case "id": {
      if (node.args === "now") return number(constant(scope.now));
      const [field, type] = scope.fields.get(node.args) ?? [];
      if (field && type) return { operand: { kind: "field", field }, type };
      if (node.args === "tag")
        throw badFilter(node, message("filter.bad-tag-use", 'tag can only be used as tag in ["name"]'));
      throw badFilter(
        node,
        message("filter.unknown-field", "“{field}” is not a field that can be used here", {
          field: node.args.slice(0, 80),
        }),
      );
    }
    case "-_":
      return number({
        kind: "arithmetic",
        left: constant(0),
        operator: "-",
        right: readAs("number", node.args, scope),
      });
    case "+":
    case "-":
    case "*":
    case "/":
    case "%": {
      const left = readAs("number", node.args[0], scope);
      const right = readAs("number", node.args[1], scope);
      return number({ kind: "arithmetic", left, operator: node.op, right });
    }
    case "call":
      return number(readCall(node, node.args[0], node.args[1], scope));
    case "rcall":
      return number(readCall(node, node.args[0], [node.args[1], ...node.args[2]], scope));
  }
  throw unsupported(node);
}

export function readAs(type: ValueType, node: ASTNode, scope: Scope): Operand {
  const value = readValue(node, scope);
  if (value.type !== type) throw badFilter(node, EXPECTED[type]);
  return value.operand;
}

function readCall(node: ASTNode, name: string, [argument, extra]: ASTNode[], scope: Scope): Operand {
  if (name === "now" && !argument) return constant(scope.now);
  if (!argument || extra) throw unsupported(node);
  if (name === "duration") return constant(readDuration(textLiteral(argument, node), argument));
  if (name === "timestamp") return readTimestamp(argument, scope);
  if (name === "size") {
    if (isName(argument, "tags") && scope.subject === "notes") return { kind: "field", field: "tagCount" };
    return { kind: "length", of: readAs("text", argument, scope) };
  }
  const [part, base = 0] = GETTERS.get(name) ?? [];
  if (!part) throw unsupported(node);
  const left: Operand = { kind: "timePart", part, of: readAs("number", argument, scope) };
  return { kind: "arithmetic", left, operator: "-", right: constant(base) };
}

function readTimestamp(node: ASTNode, scope: Scope): Operand {
  if (readValue(node, scope).type !== "text") return readAs("number", node, scope);
  const { data } = TimeInput.safeParse(textLiteral(node, node));
  if (data === undefined)
    throw badFilter(node, message("filter.needs-time", "a time such as 2026-03-04T05:06:07Z is expected"));
  return constant(data);
}

function readDuration(text: string, node: ASTNode): number {
  const parts = [...text.matchAll(DURATION_PART)];
  if (parts.length === 0 || !/^[-+]?$/.test(text.replace(DURATION_PART, ""))) {
    throw badFilter(node, message("filter.needs-duration", "a duration such as 1h30m is expected"));
  }
  const seconds = parts.reduce((sum, [, amount, unit = ""]) => sum + Number(amount) * (SECONDS[unit] ?? 0), 0);
  return text.startsWith("-") ? -seconds : seconds;
}
