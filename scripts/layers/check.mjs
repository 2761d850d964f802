// Part of `npm run lint`.
import { readCode } from "./code.mjs";
import { readImports } from "./imports.mjs";
import { CONTENT_MODULE, envelopeProblemsOf, problemsOf } from "./rules.mjs";

const problems = [
  ...problemsOf(readImports(["src", "sw", "worker", "server"])),
  ...envelopeProblemsOf(readCode(CONTENT_MODULE.within)),
];
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
