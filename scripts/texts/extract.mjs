import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseSync, Visitor } from "vite";

const SHOWN_ATTRIBUTES = /^(aria-(label|description|valuetext)|title|placeholder|alt|label|detail|action)$/;
/** Alike in every language: products' names, addresses, and examples of syntax. */
const UNTRANSLATED = /^(Satchel|Bear, Evernote, .*|https?:\/\/\S*|us-east-1|@example\S*|pinned && has_link)$/;
const FUNCTIONS = ["FunctionDeclaration", "FunctionExpression", "ArrowFunctionExpression"];
const MESSAGE_FOLDERS = ["worker", "sw", "server", "src"];
const CODE = /^[a-z-]+\.[a-z\d-]+$/;

const sourcesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .sort()
    .map((name) => [join(folder, name), readFileSync(join(folder, name), "utf8")]);

const lineOf = (code, node) => code.slice(0, node.start).split("\n").length;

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
    const placeOf = (node) => `${path}:${lineOf(code, node)}`;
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

/**
 * Gives the `messages` of `message`, each code with its first `place`, its `english` and, for a plural, its English `one`;
 * and as `problems` the calls that cannot be translated.
 */
export function readCoreMessages(sources = MESSAGE_FOLDERS.flatMap(sourcesIn)) {
  const messages = new Map();
  const problems = [];
  for (const [path, code] of sources) {
    if (!code.includes("message(")) continue;
    visit(path, code, {
      CallExpression(call) {
        if (call.callee.name !== "message") return;
        const place = `${path}:${lineOf(code, call)}`;
        for (const problem of addMessage(messages, call, place)) problems.push(`${place}: ${problem}`);
      },
    });
  }
  return { messages, problems };
}

/** Gives what is wrong with the call. */
function addMessage(messages, call, place) {
  const [codeNode, englishNode, paramsNode] = call.arguments;
  const forms = propertiesOf(englishNode);
  const templates = forms ? [forms.get("other"), forms.get("one")] : [englishNode];
  const params = paramsNode ? propertiesOf(paramsNode) : new Map();
  if (!params || ![codeNode, ...templates].every(isString)) return ["the arguments are not literals"];

  const code = codeNode.value;
  const [english, one] = templates.map(({ value }) => value);
  const problems = [];
  if (!CODE.test(code)) problems.push(`"${code}" is not a code such as note.not-found`);
  if (one && !params.has("count")) problems.push(`"${code}" is a plural without a count`);
  for (const { value } of templates) {
    const placeholders = placeholdersOf(value);
    for (const name of params.keys()) {
      if (!placeholders.includes(name)) problems.push(`"${code}" has no placeholder for ${name}`);
    }
    for (const name of placeholders) {
      if (!params.has(name)) problems.push(`"${code}" has no parameter for {${name}}`);
    }
  }

  const first = messages.get(code);
  if (!first) messages.set(code, { place, english, one });
  else if (first.english !== english || first.one !== one)
    problems.push(`"${code}" has another text at ${first.place}`);
  return problems;
}

/** The values of an object literal by name, unless it is none or has a name that is not spelled out. */
function propertiesOf(node) {
  if (node?.type !== "ObjectExpression") return undefined;
  if (node.properties.some(({ key, computed }) => !key?.name || computed)) return undefined;
  return new Map(node.properties.map(({ key, value }) => [key.name, value]));
}

export const placeholdersOf = (text) => [...new Set(text.match(/(?<=\{)\w+(?=\})/g))].sort();
