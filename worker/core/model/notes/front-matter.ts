import { isMap, isNode, isScalar, isSeq, parseDocument, Scalar } from "yaml";
import { infoOf } from "../../../contract/errors.ts";
import { MAX_FRONT_MATTER_LENGTH } from "../../../contract/limits.ts";
import { type Message, message } from "../../../contract/message.ts";
import { propertyKey } from "./property-keys.ts";

export interface Property {
  /** As it was written, and as `propertyKey` spells it. */
  name: string;
  key: string;
  /** Its texts, as they are spelt. Nothing if it is neither a text nor a list of texts. */
  values?: string[];
  isList: boolean;
  /** Its lines, as they were written. */
  source: string;
}

const BLOCK = /^---[ \t]*\n((?:[^\n]*\n)*?)(?:---|\.\.\.)[ \t]*(?:\n|$)/;
const LOOKS_LIKE_PROPERTY = /^["']?[\p{L}\p{N}_ -]{1,60}["']?:/mu;

/** Front matter that cannot be read stays in the body, so that no word of it is lost. */
export function splitFrontMatter(text: string): { properties: Property[]; body: string; problem?: Message } {
  const [block, yaml = ""] = BLOCK.exec(text.slice(0, MAX_FRONT_MATTER_LENGTH)) ?? [];
  if (!block) return { properties: [], body: text };
  const parsed = parseProperties(yaml);
  if ("problem" in parsed) {
    // Text between two rules is just Markdown.
    return { properties: [], body: text, problem: LOOKS_LIKE_PROPERTY.test(yaml) ? parsed.problem : undefined };
  }
  return { properties: parsed, body: text.slice(block.length) };
}

export function parseProperties(yaml: string): Property[] | { problem: Message } {
  if (!yaml.trim()) return [];
  const notAMap = { problem: message("front-matter.not-a-map", "It must be lines of the form “name: value”.") };
  if (/^(---|\.\.\.)(\s|$)/m.test(yaml)) return notAMap;
  try {
    // Every value is read as text, so that `007` and `1.10` keep their digits.
    const { contents, errors } = parseDocument(yaml, { schema: "failsafe", uniqueKeys: false, prettyErrors: false });
    const [error] = errors;
    if (error) {
      const line = yaml.slice(0, error.pos[0]).split("\n").length;
      return { problem: message("front-matter.bad-line", "Line {line}: {cause}.", { line, cause: error.message }) };
    }
    if (!isMap(contents) || contents.flow) return notAMap;
    const starts = contents.items.map(({ key }, index) => (index === 0 ? 0 : startOfEntry(yaml, key)));
    const indent = new RegExp(`^ {0,${/^( *)[^\s#]/m.exec(yaml)?.[1]?.length ?? 0}}`, "gm");
    return contents.items.map(({ key, value }, index) => ({
      name: isScalar(key) ? String(key.value) : "",
      key: isScalar(key) ? propertyKey(String(key.value)) : "",
      values: textsOf(value),
      isList: isSeq(value),
      source: yaml.slice(starts[index], starts[index + 1]).replace(indent, ""),
    }));
  } catch (error) {
    return { problem: infoOf(error) };
  }
}

function startOfEntry(yaml: string, key: unknown): number {
  return yaml.lastIndexOf("\n", ((isNode(key) && key.range?.[0]) || 1) - 1) + 1;
}

/** Without quotes, YAML takes `[[Title]]` for a list in a list. */
function bareLink(node: unknown): Scalar | undefined {
  const onlyItem = (list: unknown) => (isSeq(list) && list.flow && list.items.length === 1 ? list.items[0] : undefined);
  const title = onlyItem(onlyItem(node));
  return isScalar(title) ? new Scalar(`[[${title.value}]]`) : undefined;
}

function textsOf(node: unknown): string[] | undefined {
  const items = (isSeq(node) && !bareLink(node) ? node.items : node ? [node] : []).map(
    (item) => bareLink(item) ?? item,
  );
  if (!items.every(isScalar)) return undefined;
  const isNull = ({ value, type }: (typeof items)[number]) => type === "PLAIN" && /^(|~|null)$/i.test(String(value));
  return items.filter((item) => !isNull(item)).map(({ value }) => String(value));
}
