import { type ASTNode, parse } from "@marcbachmann/cel-js";
import { applyChanges, type Change } from "../../../contract/diff.ts";
import { isWithin } from "../../../contract/markdown/tags.ts";
import { isName } from "../../model/search/cel/scope.ts";

/** A part of a filter that is true or false, and the quoted tags in it. */
interface TagTest {
  node: ASTNode;
  literals: ASTNode[];
}

const QUANTIFIERS = ["exists", "all", "exists_one"];

/** Renames a tag in the tests of a CEL filter. With `keepsOld`, each test holds for either name. */
export function renameInFilter(filter: string, from: string, to: string, keepsOld: boolean): string {
  const tree = treeOf(filter);
  // An import stores a filter unchecked, and one that cannot be read names no tag.
  if (!tree) return filter;
  const changes: Change[] = [];
  for (const { node, literals } of testsBelow(tree)) {
    const renames = literals.flatMap(({ op, args, start, end }) => {
      if (op !== "value" || typeof args !== "string" || !isWithin(args, from)) return [];
      return { start, end, text: JSON.stringify(to + args.slice(from.length)) };
    });
    if (renames.length === 0) continue;
    const { start, end } = node;
    // A node's range leaves out the outer bracket of `("a") in tags`, so such a test cannot be repeated.
    if (!keepsOld || !treeOf(filter.slice(start, end))) {
      changes.push(...renames);
      continue;
    }
    const either = [filter.slice(start, end), applyChanges(filter, renames, start, end)];
    changes.push({ start, end, text: `(${either.join(node.op === "!=" ? " && " : " || ")})` });
  }
  return applyChanges(filter, changes);
}

function treeOf(filter: string): ASTNode | undefined {
  try {
    return parse(filter).ast;
  } catch {
    return undefined;
  }
}

/** `variable` stands for each of the note's tags, within `tags.exists` and its kin. */
function testsBelow(node: ASTNode, variable = ""): TagTest[] {
  switch (node.op) {
    case "!_":
      return testsBelow(node.args, variable);
    case "&&":
    case "||":
      return node.args.flatMap((part) => testsBelow(part, variable));
    case "==":
    case "!=":
      if (node.args.some((side) => isName(side, variable))) return [{ node, literals: node.args }];
      return node.args.flatMap((side) => testsBelow(side, variable));
    case "in": {
      const [item, list] = node.args;
      if (isName(list, "tags")) return [{ node, literals: [item] }];
      return isName(item, "tag") || isName(item, variable) ? [{ node, literals: itemsOf(list) }] : [];
    }
    case "rcall": {
      const [method, target, [first, second]] = node.args;
      if (isName(target, "sets")) return [{ node, literals: itemsOf(second) }];
      if (QUANTIFIERS.includes(method) && first?.op === "id" && second) return testsBelow(second, first.args);
      return method === "startsWith" && first && isName(target, variable) ? [{ node, literals: [first] }] : [];
    }
    default:
      return [];
  }
}

const itemsOf = (list: ASTNode | undefined) => (list?.op === "list" ? list.args : []);
