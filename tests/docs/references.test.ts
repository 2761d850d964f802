import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { marked } from "marked";
import { describe, expect, test } from "vitest";

const TOP_FOLDERS = [".ci", ".github", "docs", "public", "scripts", "server", "src", "sw", "tests", "worker"];
const SOURCE_FILE = /^[\w./-]+\.(ts|tsx|mjs)$/;
/** A path with a space, a wildcard or a placeholder is a command or a pattern. */
const PLAIN_PATH = /^[\w./-]+$/;

const paths = [...readdirSync("."), ...TOP_FOLDERS.flatMap(pathsBelow)];
const pages = paths.filter((path) => /^(docs\/.*|[^/]*)\.md$/.test(path));

describe.each(pages)("%s", (page) => {
  test("links only to files and headings that exist", () => {
    const broken = linksOf(page).filter((link) => !leadsSomewhere(page, link));
    expect(broken).toEqual([]);
  });

  test("names only paths that exist", () => {
    const spans = tokensOf(page, "codespan").map((token) => token.text);
    expect(spans.filter(isMissingPath)).toEqual([]);
  });
});

test("the index links to every page", () => {
  const listed = linksOf("docs/README.md").map((link) => posix.join("docs", link));
  const inParts = pages.filter((page) => /^docs\/.+\//.test(page));
  expect(inParts).not.toEqual([]);
  expect(inParts.filter((page) => !listed.includes(page))).toEqual([]);
});

test("the code's messages and comments name only pages that exist", () => {
  const sources = paths.filter((path) => SOURCE_FILE.test(path) && !path.startsWith("tests/"));
  const named = sources.flatMap((path) => readFileSync(path, "utf8").match(/\bdocs\/[\w/-]+\.md/g) ?? []);
  expect(named).not.toEqual([]);
  expect(named.filter((page) => !pages.includes(page))).toEqual([]);
});

function pathsBelow(folder) {
  const entries = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.name !== "node_modules");
  return entries.flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    return entry.isDirectory() ? pathsBelow(path) : [path];
  });
}

function tokensOf(page, ...types) {
  const found = [];
  marked.walkTokens(marked.lexer(readFileSync(page, "utf8")), (token) => {
    if (types.includes(token.type)) found.push(token);
  });
  return found;
}

function linksOf(page) {
  const addresses = tokensOf(page, "link", "image").map((token) => token.href);
  return addresses.filter((address) => !URL.canParse(address));
}

function leadsSomewhere(page, link) {
  const [file, anchor] = link.split("#");
  const target = file ? posix.join(posix.dirname(page), file) : page;
  if (!existsSync(target)) return false;
  return !anchor || tokensOf(target, "heading").some((heading) => anchorOf(heading.text) === anchor);
}

/** The anchor that GitHub gives a heading. */
function anchorOf(heading) {
  const words = heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "");
  return words.replaceAll(" ", "-");
}

/** A path starts at the top of the repository. That of a source file may also leave out its first folders. */
function isMissingPath(text) {
  if (SOURCE_FILE.test(text)) return !paths.some((path) => path === text || path.endsWith(`/${text}`));
  const startsAtTop = TOP_FOLDERS.some((folder) => text.startsWith(`${folder}/`));
  return startsAtTop && PLAIN_PATH.test(text) && !existsSync(text);
}
