import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { parseSync } from "vite";

/** Every import of one of the project's files by a file below `roots`, as `{ from, to }`. Types and lazy imports count too. */
export const readImports = (roots) => roots.flatMap(sourceFilesIn).flatMap(importsOf);

export function sourceFilesIn(root) {
  const paths = readdirSync(root, { recursive: true }).map((name) => posix.join(root, name.replaceAll("\\", "/")));
  return paths.filter((path) => /\.tsx?$/.test(path));
}

function importsOf(from) {
  const source = readFileSync(from, "utf8");
  const { module } = parseSync(from, source);
  const reexports = module.staticExports.flatMap((statement) => statement.entries);
  const requests = [...module.staticImports, ...reexports, ...module.dynamicImports].flatMap(
    (entry) => entry.moduleRequest ?? [],
  );
  // A lazy import has only the place of its argument, quotes included.
  const specifiers = requests.map(({ value, start, end }) => value ?? source.slice(start + 1, end - 1));
  const targets = specifiers
    .filter((specifier) => specifier.startsWith("."))
    .map((specifier) => posix.join(posix.dirname(from), specifier.split("?")[0]));
  return [...new Set(targets)].filter((to) => existsSync(to)).map((to) => ({ from, to }));
}
