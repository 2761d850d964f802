import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseSync, Visitor } from "vite";

const SHOWN_ATTRIBUTES = /^(aria-(label|description|valuetext)|title|placeholder|alt|label|detail|action)$/;
/** Alike in every language: products' names, addresses, and examples of syntax. */
const UNTRANSLATED = /^(Satchel|Bear, Evernote, .*|https?:\/\/\S*|us-east-1|@example\S*|pinned && has_link)$/;
const FUNCTIONS = ["FunctionDeclaration", "FunctionExpression", "ArrowFunctionExpression"];
/** Where the messages come from that the UI shows and does not write itself. */
const MESSAGE_FOLDERS = ["worker", "sw", "src/boot"];

const sourcesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .sort()
    .map((name) => [join(folder, name), readFileSync(join(folder, name), "utf8")]);

function visit(path, code, visitor) {
  const { program, errors } = parseSync(path, code);
  if (errors.length > 0) throw new Error(`${path}: ${errors[0].message}`);
  new Visitor(visitor).visit(program);
}

/**
 * Gives the `texts` of `t` and `plural`, each key with its first `place` and, for a plural, its English `one`;
 * and as `problems` whatever would escape translation.
 */
export function readUiTexts(sources = sourcesIn("src")) {
  const texts = new Map();
  const problems = [];
  for (const [path, code] of sources) {
    const placeOf = (node) => `${path}:${code.slice(0, node.start).split("\n").length}`;
    const report = (node, problem) => problems.push(`${placeOf(node)}: ${problem}`);
    let depth = 0;

    function addCall(call, literals) {
      if (depth === 0) report(call, "called as the module loads, before the language is known");
      if (!literals.every(isString)) return report(call, "the key is not a literal");
      const [key, one] = literals.map(({ value }) => value);
      if (!texts.has(key)) texts.set(key, { place: placeOf(call), one });
      else if (!texts.get(key).one !== !one) report(call, `"${key}" is a key of both t and plural`);
    }

    function checkShown(node) {
      for (const text of literalTexts(node).map((text) => text.trim())) {
        if (/\p{L}{2}/u.test(text) && !UNTRANSLATED.test(text)) report(node, `"${text}" is outside t()`);
      }
    }

    visit(path, code, {
      ...Object.fromEntries(FUNCTIONS.map((type) => [type, () => depth++])),
      ...Object.fromEntries(FUNCTIONS.map((type) => [`${type}:exit`, () => depth--])),
      CallExpression(call) {
        const [first, one, other] = call.arguments;
        if (call.callee.name === "t") addCall(call, [first]);
        if (call.callee.name === "plural") addCall(call, [other, one]);
      },
      JSXElement({ openingElement, children }) {
        if (!/^(code|kbd|style)$/.test(openingElement.name.name)) children.forEach(checkShown);
      },
      JSXFragment: ({ children }) => children.forEach(checkShown),
      JSXAttribute: ({ name, value }) => SHOWN_ATTRIBUTES.test(name.name) && checkShown(value),
    });
  }
  return { texts, problems };
}

const isString = (node) => node?.type === "Literal" && typeof node.value === "string";

/** The fixed texts that an expression can come to. */
function literalTexts(node) {
  switch (node?.type) {
    case "JSXText":
    case "Literal":
      return typeof node.value === "string" ? [node.value.replace(/&#?\w+;/g, "")] : [];
    case "JSXExpressionContainer":
    case "ParenthesizedExpression":
      return literalTexts(node.expression);
    case "TemplateLiteral":
      return [...node.quasis.map(({ value }) => value.cooked), ...node.expressions.flatMap(literalTexts)];
    case "ConditionalExpression":
      return [node.consequent, node.alternate].flatMap(literalTexts);
    case "LogicalExpression":
      return [node.left, node.right].flatMap(literalTexts);
    case "BinaryExpression":
      return node.operator === "+" ? [node.left, node.right].flatMap(literalTexts) : [];
    default:
      return [];
  }
}

/** Every string and template of the core, with `{}` for each value. */
export function readCoreMessages(sources = MESSAGE_FOLDERS.flatMap(sourcesIn)) {
  const messages = new Set();
  for (const [path, code] of sources) {
    visit(path, code, {
      Literal: ({ value }) => messages.add(value),
      TemplateLiteral: ({ quasis }) => messages.add(quasis.map(({ value }) => value.cooked).join("{}")),
    });
  }
  return messages;
}
