import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readCode } from "../../../scripts/layers/code.mjs";
import { readImports } from "../../../scripts/layers/imports.mjs";
import { CONTENT_MODULE, envelopeProblemsOf, problemsOf } from "../../../scripts/layers/rules.mjs";

function folderWith(files) {
  const root = mkdtempSync(join(tmpdir(), "satchel-layers-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, source] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), source);
  }
  return root;
}

function problemsIn(files, order = []) {
  const root = folderWith(files);
  return problemsOf(readImports([root]), { [root]: order }).map((problem) => problem.replaceAll(`${root}/`, ""));
}

test.each([
  ["an import", 'import { b } from "../high/b.ts";'],
  ["a type", 'import type { B } from "../high/b.ts";'],
  ["a lazy import", 'export const load = () => import("../high/b.ts");'],
  ["a re-export", 'export { b } from "../high/b.ts";'],
])("%s of a higher layer is a problem, and of a lower one is not", (_, source) => {
  const files = { "low/a.ts": source, "high/b.ts": "" };
  expect(problemsIn(files, ["low", "high"])).toEqual(["low/a.ts imports high/b.ts, which is in a higher layer."]);
  expect(problemsIn(files, ["high", "low"])).toEqual([]);
});

test("sibling folders form a circle though none of their files do, at any depth", () => {
  const files = {
    "deep/a/one.ts": 'import "../b/two.ts";',
    "deep/a/two.ts": "",
    "deep/b/one.ts": 'import "../c/two.ts"; import "../d/one.ts";',
    "deep/b/two.ts": "",
    "deep/c/two.ts": "",
    "deep/d/one.ts": "",
  };
  expect(problemsIn(files)).toEqual([]);
  const problems = problemsIn({ ...files, "deep/c/one.ts": 'import "../a/two.ts";' });
  expect(problems).toHaveLength(1);
  expect(problems[0]).toContain("In deep, these import each other: a, b, c\n");
  expect(problems[0]).toContain("deep/c/one.ts imports deep/a/two.ts");
});

test("outside the content module, the core may import only its public files", () => {
  const problemsWith = (from, to) => problemsOf([{ from: `worker/${from}`, to: `worker/core/${to}` }]);
  expect(problemsWith("core/features/tags/follow.ts", "model/content/envelope.ts")).toEqual([
    "worker/core/features/tags/follow.ts imports worker/core/model/content/envelope.ts, which is private to its module.",
  ]);
  expect(problemsWith("core/model/write/notes.ts", "model/write/content/envelopes.ts")).toHaveLength(1);
  expect(problemsWith("core/transfer/export/routes.ts", "features/vault/vault.ts")).toHaveLength(1);
  expect(problemsWith("core/features/tags/follow.ts", "model/content/access.ts")).toEqual([]);
  expect(problemsWith("core/features/vault/merge.ts", "model/content/envelope.ts")).toEqual([]);
  expect(problemsWith("browser/keep-vault.ts", "features/vault/vault.ts")).toEqual([]);
});

test.each([
  ["envelope", "export const isSecret = (row) => !!row.envelope;"],
  ["note_envelopes", 'sql.get("SELECT 1 FROM note_envelopes");'],
  ["oldEnvelope", "/** “Ünïcode” 🔒🔒🔒 */ let oldEnvelope; // A comment"],
  ["unmerged", 'if ("unmerged" in before) undo();'],
])("only the content module and the stored formats may name %s, apart from comments", (name, source) => {
  const root = folderWith({
    "features/tags/follow.ts": source,
    "features/tags/comments.ts": `/* 🔒 ${name} */\n// ${name}`,
    "features/vault/merge.ts": source,
    "migrations/008-vault.ts": source,
    "transfer/archive/manifest.ts": source,
  });
  expect(envelopeProblemsOf(readCode(root), { ...CONTENT_MODULE, within: root })).toEqual([
    `${root}/features/tags/follow.ts names ${name}. Only the content module may know how content is stored.`,
  ]);
});
