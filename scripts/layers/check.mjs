// Part of `npm run lint`.
import { readImports } from "./imports.mjs";
import { problemsOf } from "./rules.mjs";

const problems = problemsOf(readImports(["src", "sw", "worker", "server"]));
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
