import { readFileSync } from "node:fs";
import { parseSync } from "vite";
import { sourceFilesIn } from "./imports.mjs";

/** Every source file below `root`, as `{ path, code }`. The code is without its comments, which may speak of anything. */
export const readCode = (root) => sourceFilesIn(root).map((path) => ({ path, code: codeOf(path) }));

function codeOf(path) {
  const source = readFileSync(path, "utf8");
  let code = "";
  let copied = 0;
  for (const { start, end } of parseSync(path, source).comments) {
    code += source.slice(copied, start);
    copied = end;
  }
  return code + source.slice(copied);
}
