import { type ASTNode, Environment, ParseError } from "@marcbachmann/cel-js";
import { infoOf } from "../../../../contract/errors.ts";
import { fold } from "../../../../contract/fold.ts";
import { limitMessage, message, verbatim } from "../../../../contract/message.ts";
import { allOf, anyOf, type Comparison, type Condition, not } from "../../../../contract/search/condition.ts";
import { parseSearch } from "../../../../contract/search/parse.ts";
import type { Platform } from "../../../kernel/platform/platform.ts";
import type { Subject } from "../predicate.ts";
import { badFilter, EXPECTED, isName, listItems, NAMES, type Scope, textLiteral, unsupported } from "./scope.ts";
import { compilePattern, defineTextTest } from "./text-tests.ts";
import { constant, readAs, readValue } from "./values.ts";

/** SQLite's and FTS5's own limits on nesting lie well above these. */
const parser = new Environment({ limits: { maxDepth: 24, maxAstNodes: 900 } });
const TEXT_TESTS = ["contains", "startsWith", "endsWith", "matches"] as const;
const QUANTIFIERS = new Map([
  ["exists", "some"],
  ["all", "all"],
  ["exists_one", "one"],
] as const);

/** Memos' subset of CEL, in the spellings of all its releases. @throws ApiError that says where. */
export function compileFilter(platform: Platform, subject: Subject, filter: string, timeZone?: string): Condition {
  defineTextTest(platform);
  return read(parse(filter), { subject, ...NAMES[subject], now: Math.floor(platform.now() / 1000), timeZone });
}

function parse(filter: string): ASTNode {
  try {
    return parser.parse(filter).ast;
  } catch (error) {
    if (error instanceof ParseError) throw badFilter(error.range ?? { start: 0 }, verbatim(error.summary));
    throw badFilter(
      { start: 0 },
      error instanceof RangeError ? message("filter.too-deep", "it is nested too deeply") : infoOf(error),
    );
  }
}

function read(node: ASTNode, scope: Scope): Condition {
  switch (node.op) {
    case "&&":
    case "||":
      return (node.op === "&&" ? allOf : anyOf)(chain(node, node.op).map((part) => read(part, scope)));
    case "!_":
      return negate(read(node.args, scope));
    case "value":
      if (typeof node.args === "boolean") return node.args ? allOf([]) : anyOf([]);
      break;
    case "id": {
      const flag = scope.flags.get(node.args);
      if (flag) return { kind: "flag", flag };
      throw badFilter(
        node,
        message("filter.not-boolean", "“{field}” is not a field that is true or false", {
          field: node.args.slice(0, 80),
        }),
      );
    }
    case "==":
    case "!=":
    case "<":
    case "<=":
    case ">":
    case ">=":
      return comparison(node.args[0], node.op, node.args[1], scope);
    case "in":
      return membership(node, node.args[0], node.args[1], scope);
    case "call":
      if (node.args[0] !== "search" || scope.subject !== "notes") break;
      return parseSearch(textLiteral(node.args[1][0], node), scope.timeZone);
    case "rcall":
      return method(node, ...node.args, scope);
  }
  throw unsupported(node);
}

const chain = (node: ASTNode, operator: "&&" | "||"): ASTNode[] =>
  node.op === operator ? node.args.flatMap((part) => chain(part, operator)) : [node];

const negate = (condition: Condition) => (condition.kind === "not" ? condition.part : not(condition));

function comparison(left: ASTNode, operator: Comparison, right: ASTNode, scope: Scope): Condition {
  for (const [literal, other] of [
    [right, left],
    [left, right],
  ] as const) {
    if (literal.op !== "value" || typeof literal.args !== "boolean") continue;
    if (operator !== "==" && operator !== "!=") {
      throw badFilter(
        literal,
        message("filter.boolean-compared", "true and false cannot be compared with {operator}", { operator }),
      );
    }
    return literal.args === (operator === "==") ? read(other, scope) : negate(read(other, scope));
  }
  const a = readValue(left, scope);
  const b = readValue(right, scope);
  if (a.type !== b.type && a.type !== "null" && b.type !== "null") throw badFilter(right, EXPECTED[a.type]);
  return { kind: "compare", left: a.operand, operator, right: b.operand };
}

function membership(node: ASTNode, item: ASTNode, list: ASTNode, scope: Scope): Condition {
  if (scope.subject === "notes" && isName(list, "tags")) return hasTag(textLiteral(item, node));
  const items = listItems(list, node);
  if (scope.subject === "notes" && isName(item, "tag"))
    return anyOf(items.map((tag) => hasTag(textLiteral(tag, node))));
  return anyOf(items.map((candidate) => comparison(item, "==", candidate, scope)));
}

/** A note lists the ancestors of its tags, so this finds the tags below `tag` too. The first part lets the index help. */
const hasTag = (tag: string) =>
  allOf([
    { kind: "tag", folded: fold(tag) },
    { kind: "tags", quantifier: "some", test: isTag(tag) },
  ]);

const isTag = (tag: string): Condition => ({
  kind: "compare",
  left: { kind: "field", field: "tag" },
  operator: "==",
  right: constant(tag),
});

function method(node: ASTNode, name: string, target: ASTNode, args: ASTNode[], scope: Scope): Condition {
  const [first, second] = args;
  if (scope.subject === "notes" && isName(target, "sets") && isName(first, "tags")) {
    const tags = listItems(second, node).map((tag) => textLiteral(tag, node));
    const nothingElse = not({ kind: "tags", quantifier: "some", test: not(anyOf(tags.map(isTag))) });
    if (name === "contains") return allOf(tags.map(hasTag));
    if (name === "intersects") return anyOf(tags.map(hasTag));
    if (name === "equivalent") return allOf([...tags.map(hasTag), nothingElse]);
  }
  const [, quantifier] = [...QUANTIFIERS].find(([spelling]) => spelling === name) ?? [];
  if (quantifier && scope.subject === "notes" && isName(target, "tags") && first?.op === "id" && second) {
    if ([...scope.fields.values()].some(([field]) => field === "tag")) throw unsupported(node);
    const fields: Scope["fields"] = new Map([[first.args, ["tag", "text"]]]);
    return { kind: "tags", quantifier, test: read(second, { ...scope, fields }) };
  }
  const test = TEXT_TESTS.find((known) => known === name);
  const operand = test && !second && readAs("text", target, scope);
  if (!test || !operand || operand.kind !== "field") throw unsupported(node);
  const text = textLiteral(first, node);
  const steps = test === "matches" ? stepsOf(text, first ?? node) : undefined;
  const exact: Condition = { kind: "textTest", field: operand.field, test, text, steps };
  const folded = test !== "matches" && operand.field === "content" && fold(text).trim();
  return folded ? allOf([{ kind: "text", folded }, exact]) : exact;
}

function stepsOf(pattern: string, node: ASTNode): number {
  try {
    return compilePattern(pattern).programSize();
  } catch (error) {
    throw badFilter(
      node,
      message("filter.bad-pattern", "the regular expression is refused ({cause})", {
        cause: limitMessage(infoOf(error), 200),
      }),
    );
  }
}
